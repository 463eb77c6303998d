global:
  scrape_interval: 2s
  evaluation_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: undercurrent
    static_configs:
      - targets: ["undercurrent:8080"]
