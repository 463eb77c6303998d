groups:
  - name: undercurrent
    rules:
      - alert: UndercurrentDown
        # The first half finds an instance that no longer answers, and the second a service whose targets are all gone.
        expr: (up == 0 and on (job, instance) count_over_time(undercurrent_ready[1d])) or absent(undercurrent_ready)
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: The service does not answer. If it stopped by itself, the end of its log says why.
      - alert: UndercurrentNotReady
        # An average, so that a service which is ready for a moment between failures counts too.
        expr: avg_over_time(undercurrent_ready[5m]) < 0.5
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: An instance is not processing ticks. Its /ready says why.
      - alert: UndercurrentStalled
        # The service itself waits a minute before it sets the gauge.
        expr: undercurrent_stalled == 1
        labels: {severity: critical}
        annotations:
          summary: Input waits, and nothing is committed. The log and /ready name the likely cause.
      - alert: UndercurrentThreadsFailing
        expr: increase(undercurrent_thread_failures_total[15m]) > 3 or increase(undercurrent_lost_transactions_total[15m]) > 3
        labels: {severity: critical}
        annotations:
          summary: Stream threads or their transactions keep failing. The log says why.
      - alert: UndercurrentReloadFailed
        expr: undercurrent_reload_failed == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The configuration file is wrong. The old rules are in force, and a restart would fail.
      - alert: UndercurrentLagging
        # The consumer that restores state lags for as long as a restore takes, which holds up no running task.
        expr: max(kafka_consumer_fetch_manager_records_lag_max{client_id!~".*-restore-consumer"} and on (job, instance) undercurrent_ready) > 10000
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
      - alert: UndercurrentIncident
        # One alert for each open incident, with the incident's severity. It has no label for the instance, as series move.
        # The gauge is missing while its series is on no running instance. So an alert that fires keeps itself firing until every
        # instance of its job is ready, or the job has been gone for a day. An instance that vanishes counts as not ready for 2 minutes.
        expr: >-
          max by (job, series, kind, direction, severity) (
            undercurrent_incident_open
            or (
              ALERTS{alertname="UndercurrentIncident", alertstate="firing"}
              and on (job) last_over_time(undercurrent_ready[1d])
              unless on (job) min by (job) (undercurrent_ready or 0 * last_over_time(undercurrent_ready[2m])) == 1
            )
          )
        # While history is read, old incidents open and close within moments.
        for: 30s
        # Instances are scraped at different times, so a series that moves can be missed although all seem ready.
        keep_firing_for: 30s
        annotations:
          summary: "{{ $labels.series }} has an open incident: {{ $labels.kind }}{{ with $labels.direction }}, {{ . }}{{ end }}."
          description: The live page and /incidents say what was expected, what came and since when.
      - alert: UndercurrentIncidentsLeftOut
        expr: sum by (job) (undercurrent_incidents_left_out) > 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} open incidents have no alert, as more are open than the gauge holds. topics.incidents has them all."
      - alert: UndercurrentNotificationsFailing
        expr: >-
          sum by (job, receiver) (increase(undercurrent_notifications_total{result="failed"}[3m])) > 0
          unless sum by (job, receiver) (increase(undercurrent_notifications_total{result="sent"}[3m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: A receiver of notifications does not take them. They wait and are tried again, and the log says why.
      - alert: UndercurrentNotificationsRefused
        expr: sum by (job, receiver) (increase(undercurrent_notifications_total{result="refused"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A receiver refused a notification, which is not sent again. The log says why.
      # These three count mostly at the start. The later clauses catch what came before the first scrape of a process.
      - alert: UndercurrentRecordsLost
        expr: >-
          sum(
            increase(undercurrent_lost_records_total[15m]) > 0
            or (undercurrent_lost_records_total > 0 unless undercurrent_lost_records_total offset 15m)
            or (undercurrent_lost_records_total > 0 and on (job, instance) process_uptime_seconds < 900)
          )
        labels: {severity: critical}
        annotations:
          summary: The input's retention deleted ticks before they were read. The log has their offsets.
      - alert: UndercurrentSeriesSplit
        expr: >-
          sum(
            increase(undercurrent_split_series_total[15m]) > 0
            or (undercurrent_split_series_total > 0 unless undercurrent_split_series_total offset 15m)
            or (undercurrent_split_series_total > 0 and on (job, instance) process_uptime_seconds < 900)
          )
        labels: {severity: warning}
        annotations:
          summary: A series began again in a second partition, as its producers hash keys differently. The log has the remedy.
      - alert: UndercurrentStateDamaged
        expr: >-
          sum(
            increase(undercurrent_damaged_series_total[15m]) > 0
            or (undercurrent_damaged_series_total > 0 unless undercurrent_damaged_series_total offset 15m)
            or (undercurrent_damaged_series_total > 0 and on (job, instance) process_uptime_seconds < 900)
          )
        labels: {severity: critical}
        annotations:
          summary: A series' stored state was damaged, and the series started afresh. The log names it.
