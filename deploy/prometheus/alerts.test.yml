# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 15s
tests:
  - name: a healthy pipeline is silent
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="kubernetes-pods",instance="a"}', values: '50+0x30'}
      - {series: 'undercurrent_ticks_total{status="ok"}', values: '0+1000x30'}
      - {series: 'undercurrent_rejections_total{reason="late"}', values: '0+10x30'}
      - {series: 'undercurrent_ess_count', values: '0+1000x30'}
      - {series: 'undercurrent_ess_bucket{le="10.0"}', values: '0+5x30'}
      - {series: 'undercurrent_pit_count', values: '0+1000x30'}
      - {series: 'undercurrent_pit_bucket{le="0.01"}', values: '0+10x30'}
      - {series: 'undercurrent_pit_bucket{le="0.25"}', values: '0+250x30'}
      - {series: 'undercurrent_pit_bucket{le="0.75"}', values: '0+750x30'}
      - {series: 'undercurrent_pit_bucket{le="0.99"}', values: '0+990x30'}
      - {series: 'undercurrent_damaged_series_total{job="kubernetes-pods",instance="a"}', values: '1+0x30'}
      - {series: 'undercurrent_lost_records_total{job="kubernetes-pods",instance="a"}', values: '0+0x30'}
      - {series: 'undercurrent_thread_failures_total{job="kubernetes-pods",instance="a"}', values: '0+0x20 1+0x10'}
      - {series: 'undercurrent_reload_failed{job="kubernetes-pods",instance="a"}', values: '0+0x30'}
      - {series: 'process_uptime_seconds{job="kubernetes-pods",instance="a"}', values: '0+60x30'}
      - {series: 'undercurrent_ready{job="kubernetes-pods",instance="a"}', values: '0 0 1+0x28'}
      - {series: 'up{job="kubernetes-pods",instance="a"}', values: '1+0x30'}
      - {series: 'up{job="kubernetes-pods",instance="another application"}', values: '0+0x30'}
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="kubernetes-pods",instance="another application"}', values: '50000+0x30'}
      - {series: 'undercurrent_stalled{job="kubernetes-pods",instance="a"}', values: '0+0x30'}
      - {series: 'undercurrent_split_series_total{job="kubernetes-pods",instance="a"}', values: '2+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentStalled
      - eval_time: 30m
        alertname: UndercurrentSeriesSplit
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
      - eval_time: 30m
        alertname: UndercurrentDown
      - eval_time: 30m
        alertname: UndercurrentNotReady
      - eval_time: 30m
        alertname: UndercurrentThreadsFailing
      - eval_time: 30m
        alertname: UndercurrentReloadFailed
      - eval_time: 30m
        alertname: UndercurrentRecordsLost
  - name: a backlog
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="kubernetes-pods",instance="a"}', values: '50000+0x30'}
      - {series: 'undercurrent_ready{job="kubernetes-pods",instance="a"}', values: '1+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentLagging
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A partition is over 10,000 records behind. Add threads or instances.
  - name: a long restore on a running instance is no backlog
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="pods",instance="a",client_id="u-1-StateUpdater-1-restore-consumer"}', values: '50000+0x30'}
      - {series: 'kafka_consumer_fetch_manager_records_lag_max{job="pods",instance="a",client_id="u-1-StreamThread-1-consumer"}', values: '5+0x30'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentLagging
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
  - name: damage before the first scrape
    interval: 1m
    input_series:
      - {series: 'undercurrent_damaged_series_total{job="kubernetes-pods",instance="a"}', values: '_x25 1+0x5'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentStateDamaged
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A series' stored state was damaged, and the series started afresh. The log names it.
  - name: a loss at a restart, as large as the one before
    interval: 1m
    input_series:
      - {series: 'undercurrent_lost_records_total{job="kubernetes-pods",instance="a"}', values: '80+0x30'}
      - {series: 'process_uptime_seconds{job="kubernetes-pods",instance="a"}', values: '9000+60x25 10+60x4'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentRecordsLost
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The input's retention deleted ticks before they were read. The log has their offsets.
  - name: one of two instances is down
    interval: 1m
    input_series:
      - {series: 'undercurrent_ready{job="kubernetes-pods",instance="a"}', values: '1+0x9 stale'}
      - {series: 'up{job="kubernetes-pods",instance="a"}', values: '1+0x9 0+0x20'}
      - {series: 'undercurrent_ready{job="kubernetes-pods",instance="b"}', values: '1+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentDown
        exp_alerts:
          - exp_labels: {severity: critical, job: kubernetes-pods, instance: a}
            exp_annotations:
              summary: The service does not answer. If it stopped by itself, the end of its log says why.
  - name: every target is gone
    interval: 1m
    input_series:
      - {series: 'undercurrent_ready{job="kubernetes-pods",instance="a"}', values: '1+0x9 stale'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The service does not answer. If it stopped by itself, the end of its log says why.
  - name: ready only now and then
    interval: 1m
    input_series:
      - {series: 'undercurrent_ready{job="kubernetes-pods",instance="a"}', values: '1+0x15 0 0 0 1 0 0 0 1 0 0 0 1 0 0 0'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentNotReady
        exp_alerts:
          - exp_labels: {severity: critical, job: kubernetes-pods, instance: a}
            exp_annotations:
              summary: An instance is not processing ticks. Its /ready says why.
  - name: a stall
    interval: 1m
    input_series:
      - {series: 'undercurrent_stalled{job="kubernetes-pods",instance="a"}', values: '0+0x28 1 1'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentStalled
        exp_alerts:
          - exp_labels: {severity: critical, job: kubernetes-pods, instance: a}
            exp_annotations:
              summary: Input waits, and nothing is committed. The log and /ready name the likely cause.
  - name: a series on two partitions
    interval: 1m
    input_series:
      - {series: 'undercurrent_split_series_total', values: '0+0x25 18+0x5'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentSeriesSplit
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A series began again in a second partition, as its producers hash keys differently. The log has the remedy.
  - name: threads keep failing
    interval: 1m
    input_series:
      - {series: 'undercurrent_thread_failures_total{job="kubernetes-pods",instance="a"}', values: '0+1x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentThreadsFailing
        exp_alerts:
          - exp_labels: {severity: critical, job: kubernetes-pods, instance: a}
            exp_annotations:
              summary: Stream threads or their transactions keep failing. The log says why.
  - name: transactions keep timing out
    interval: 1m
    input_series:
      - {series: 'undercurrent_lost_transactions_total{job="kubernetes-pods",instance="a"}', values: '0+1x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentThreadsFailing
        exp_alerts:
          - exp_labels: {severity: critical, job: kubernetes-pods, instance: a}
            exp_annotations:
              summary: Stream threads or their transactions keep failing. The log says why.
  - name: a bad file
    interval: 1m
    input_series:
      - {series: 'undercurrent_reload_failed{job="kubernetes-pods",instance="a"}', values: '1+0x30'}
    alert_rule_test:
      - eval_time: 30m
        alertname: UndercurrentReloadFailed
        exp_alerts:
          - exp_labels: {severity: warning, job: kubernetes-pods, instance: a}
            exp_annotations:
              summary: The configuration file is wrong. The old rules are in force, and a restart would fail.
  - name: an incident fires with its severity, and resolves soon after it closes
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1x19 stale'}
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="pump{site=<b>}",kind="silent",severity="warning"}', values: '1x7 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1x40'}
    alert_rule_test:
      - eval_time: 30s
        alertname: UndercurrentIncident
        exp_alerts:
          - &boiler
            exp_labels: {job: pods, series: boiler, kind: anomaly, direction: up, severity: critical}
            exp_annotations:
              summary: "boiler has an open incident: anomaly, up."
              description: The live page and /incidents say what was expected, what came and since when.
          - exp_labels: {job: pods, series: "pump{site=<b>}", kind: silent, severity: warning}
            exp_annotations:
              summary: "pump{site=<b>} has an open incident: silent."
              description: The live page and /incidents say what was expected, what came and since when.
      - {eval_time: 5m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 5m30s, alertname: UndercurrentIncident}
  - name: incidents that open and close in passing do not fire, even just before a kill
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1 stale _ 1 1 stale _ 1 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1x7 stale'}
    alert_rule_test:
      - {eval_time: 0s, alertname: UndercurrentIncident}
      - {eval_time: 1m, alertname: UndercurrentIncident}
      - {eval_time: 1m15s, alertname: UndercurrentIncident}
      - {eval_time: 2m15s, alertname: UndercurrentIncident}
      - {eval_time: 5m, alertname: UndercurrentIncident}
  - name: an incident goes on firing through a kill and a long restore
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1x7 stale _x71 1x19 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1x7 stale _x39 0x31 1x40'}
      - {series: 'undercurrent_ready{job="another pipeline",instance="c"}', values: '1x120'}
    alert_rule_test:
      - {eval_time: 2m45s, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 11m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 19m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 20m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 25m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 25m30s, alertname: UndercurrentIncident}
  - name: an incident that closed during a restart resolves once the service is ready
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1x7 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1x7 stale _x7 0x3 1x20'}
    alert_rule_test:
      - {eval_time: 4m45s, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 5m30s, alertname: UndercurrentIncident}
  - name: an incident is the same alert when another instance takes over, and resolves though the first stays down
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1x7 stale'}
      - {series: 'undercurrent_incident_open{job="pods",instance="b",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '_x32 1x7 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1x7 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="b"}', values: '1x11 0x19 1x20'}
    alert_rule_test:
      - {eval_time: 2m45s, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 7m45s, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 8m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 9m45s, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 10m30s, alertname: UndercurrentIncident}
  - name: an incident that moves between two scrapes is one alert
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1x7 stale _x7 1x7'}
      - {series: 'undercurrent_incident_open{job="pods",instance="b",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '_x9 1x8 stale'}
      - {series: 'undercurrent_ready{job="pods",instance="a"}', values: '1x30'}
      - {series: 'undercurrent_ready{job="pods",instance="b"}', values: '1x30'}
    alert_rule_test:
      - {eval_time: 2m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 2m15s, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 4m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 5m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
  - name: an alert is not held for a job that has had no instance for a day
    interval: 15s
    input_series:
      - {series: 'undercurrent_incident_open{job="pods",instance="a",series="boiler",kind="anomaly",direction="up",severity="critical"}', values: '1x7 stale'}
    alert_rule_test:
      - {eval_time: 1m, alertname: UndercurrentIncident, exp_alerts: [*boiler]}
      - {eval_time: 3m, alertname: UndercurrentIncident}
  - name: more incidents than the gauge holds
    interval: 1m
    input_series:
      - {series: 'undercurrent_incidents_left_out{job="pods",instance="a"}', values: '0x9 30x9'}
      - {series: 'undercurrent_incidents_left_out{job="pods",instance="b"}', values: '0x9 12x9'}
    alert_rule_test:
      - {eval_time: 9m, alertname: UndercurrentIncidentsLeftOut}
      - eval_time: 11m
        alertname: UndercurrentIncidentsLeftOut
        exp_alerts:
          - exp_labels: {severity: critical, job: pods}
            exp_annotations:
              summary: 42 open incidents have no alert, as more are open than the gauge holds. topics.incidents has them all.
  - name: one receiver is down, one was down for a minute, and one refuses a notification
    interval: 1m
    input_series:
      - {series: 'undercurrent_notifications_total{job="pods",instance="a",receiver="webhook",result="failed"}', values: '0+1x15'}
      - {series: 'undercurrent_notifications_total{job="pods",instance="a",receiver="webhook",result="sent"}', values: '7x15'}
      - {series: 'undercurrent_notifications_total{job="pods",instance="a",receiver="alertmanager",result="failed"}', values: '0x3 6x11'}
      - {series: 'undercurrent_notifications_total{job="pods",instance="a",receiver="alertmanager",result="sent"}', values: '0x4 200x10'}
      - {series: 'undercurrent_notifications_total{job="pods",instance="a",receiver="slack",result="refused"}', values: '0x7 1x7'}
      - {series: 'undercurrent_notifications_total{job="pods",instance="a",receiver="webhook",result="refused"}', values: '0x15'}
    alert_rule_test:
      - eval_time: 10m
        alertname: UndercurrentNotificationsFailing
        exp_alerts:
          - exp_labels: {severity: critical, job: pods, receiver: webhook}
            exp_annotations:
              summary: A receiver of notifications does not take them. They wait and are tried again, and the log says why.
      - eval_time: 10m
        alertname: UndercurrentNotificationsRefused
        exp_alerts:
          - exp_labels: {severity: warning, job: pods, receiver: slack}
            exp_annotations:
              summary: A receiver refused a notification, which is not sent again. The log says why.
