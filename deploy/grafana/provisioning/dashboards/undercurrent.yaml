apiVersion: 1
providers:
  - name: Undercurrent
    type: file
    options: {path: /etc/dashboards}
