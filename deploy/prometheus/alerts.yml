groups:
  - name: undercurrent
    rules:
      - alert: UndercurrentLagging
        expr: max(kafka_consumer_fetch_manager_records_lag_max{job="undercurrent"}) > 10000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A partition is over 10,000 records behind. Add threads or instances.
      - alert: UndercurrentRejecting
        expr: >-
          sum(rate(undercurrent_rejections_total[5m]))
          / (sum(rate(undercurrent_rejections_total[5m])) + sum(rate(undercurrent_ticks_total[5m]))) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of ticks are rejected. `watch --rejected` shows why.
      - alert: UndercurrentEssCollapsed
        expr: >-
          sum(rate(undercurrent_ess_bucket{le=~"10(\\.0)?"}[5m])) / sum(rate(undercurrent_ess_count[5m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of steps end with 10 effective particles or fewer. Use apf, or more particles.
      - alert: UndercurrentModelMisfit
        # A model that fits puts 2% of PIT values in the outer hundredths, and 50% in the middle half.
        expr: >-
          (
            1 - (sum(rate(undercurrent_pit_bucket{le="0.99"}[15m])) - sum(rate(undercurrent_pit_bucket{le="0.01"}[15m])))
              / sum(rate(undercurrent_pit_count[15m])) > 0.08
            or
            (sum(rate(undercurrent_pit_bucket{le="0.75"}[15m])) - sum(rate(undercurrent_pit_bucket{le="0.25"}[15m])))
              / sum(rate(undercurrent_pit_count[15m])) > 0.8
          )
          and sum(increase(undercurrent_pit_count[15m])) > 300
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Observations don't fall where the models predict. Fit the parameters again.
      - alert: UndercurrentStateDamaged
        expr: sum(increase(undercurrent_damaged_series_total[15m])) > 0
        labels: {severity: critical}
        annotations:
          summary: A series' stored state was damaged, and the series started afresh. The log names it.
