# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: a healthy pipeline is silent
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="undercurrent"}', values: '50+0x30'}
      - {series: 'undercurrent_ticks_total{status="ok"}', values: '0+1000x30'}
      - {series: 'undercurrent_rejections_total{reason="late"}', values: '0+10x30'}
      - {series: 'undercurrent_ess_count', values: '0+1000x30'}
      - {series: 'undercurrent_ess_bucket{le="10.0"}', values: '0+5x30'}
      - {series: 'undercurrent_pit_count', values: '0+1000x30'}
      - {series: 'undercurrent_pit_bucket{le="0.01"}', values: '0+10x30'}
      - {series: 'undercurrent_pit_bucket{le="0.25"}', values: '0+250x30'}
      - {series: 'undercurrent_pit_bucket{le="0.75"}', values: '0+750x30'}
      - {series: 'undercurrent_pit_bucket{le="0.99"}', values: '0+990x30'}
      - {series: 'undercurrent_damaged_series_total', values: '0+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentLagging
      - eval_time: 30m
        alertname: UndercurrentRejecting
      - eval_time: 30m
        alertname: UndercurrentEssCollapsed
      - eval_time: 30m
        alertname: UndercurrentModelMisfit
      - eval_time: 30m
        alertname: UndercurrentStateDamaged
  - name: a backlog
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="undercurrent"}', values: '50000+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentLagging
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A partition is over 10,000 records behind. Add threads or instances.
  - name: many rejections
    interval: 1m
    input_series:
      - {series: 'undercurrent_ticks_total{status="ok"}', values: '0+1000x30'}
      - {series: 'undercurrent_rejections_total{reason="late"}', values: '0+100x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentRejecting
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 5% of ticks are rejected. `watch --rejected` shows why.
  - name: collapsed clouds
    interval: 1m
    input_series:
      - {series: 'undercurrent_ess_count', values: '0+1000x30'}
      - {series: 'undercurrent_ess_bucket{le="10.0"}', values: '0+100x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentEssCollapsed
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 5% of steps end with 10 effective particles or fewer. Use apf, or more particles.
  - name: predictions too narrow
    interval: 1m
    input_series:
      - {series: 'undercurrent_pit_count', values: '0+1000x30'}
      - {series: 'undercurrent_pit_bucket{le="0.01"}', values: '0+80x30'}
      - {series: 'undercurrent_pit_bucket{le="0.25"}', values: '0+350x30'}
      - {series: 'undercurrent_pit_bucket{le="0.75"}', values: '0+650x30'}
      - {series: 'undercurrent_pit_bucket{le="0.99"}', values: '0+920x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentModelMisfit
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Observations don't fall where the models predict. Fit the parameters again.
  - name: predictions too wide
    interval: 1m
    input_series:
      - {series: 'undercurrent_pit_count', values: '0+1000x30'}
      - {series: 'undercurrent_pit_bucket{le="0.01"}', values: '0+0x30'}
      - {series: 'undercurrent_pit_bucket{le="0.25"}', values: '0+40x30'}
      - {series: 'undercurrent_pit_bucket{le="0.75"}', values: '0+960x30'}
      - {series: 'undercurrent_pit_bucket{le="0.99"}', values: '0+1000x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentModelMisfit
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Observations don't fall where the models predict. Fit the parameters again.
  - name: a damaged snapshot
    interval: 1m
    input_series:
      - {series: 'undercurrent_damaged_series_total', values: '0+0x25 1+0x5'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentStateDamaged
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A series' stored state was damaged, and the series started afresh. The log names it.
