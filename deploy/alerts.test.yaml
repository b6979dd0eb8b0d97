# promtool test rules deploy/alerts.test.yaml
# A series has one value a minute: "0x9" is ten zeros, "0+5x9" rises by 5, and "_" is a missed scrape.
rule_files: [alerts.yaml]
tests:
  - name: a replica that died or never started, but no other target and no single missed scrape
    interval: 1m
    input_series:
      - series: up{job="pods", instance="died"}
        values: 1x4 0x20
      - series: totalparse_workers_busy{job="pods", instance="died"}
        values: 0x4 stale
      - series: up{job="pods", instance="unborn", app_kubernetes_io_name="totalparse"}
        values: 0x25
      - series: up{job="totalparse", instance="static"}
        values: 0x25
      - series: up{job="pods", instance="blinked"}
        values: 1x18 0 1x5
      - series: totalparse_workers_busy{job="pods", instance="blinked"}
        values: 0x18 stale 0x5
      - series: up{job="pods", instance="database"}
        values: 0x25
    alert_rule_test:
      - { alertname: TotalparseReplicaDown, eval_time: 1m, exp_alerts: [] }
      - alertname: TotalparseReplicaDown
        eval_time: 19m
        exp_alerts:
          - exp_labels: { job: pods, instance: died }
            exp_annotations: &ReplicaDown
              summary: A replica does not answer. If it never started, its log names the bad setting or grammar.
          - exp_labels: { job: pods, instance: unborn, app_kubernetes_io_name: totalparse }
            exp_annotations: *ReplicaDown
          - exp_labels: { job: totalparse, instance: static }
            exp_annotations: *ReplicaDown

  - name: the last replica is gone
    interval: 1m
    input_series:
      - series: totalparse_workers_busy{job="pods", instance="a"}
        values: 0x4 stale
      - series: totalparse_workers_busy{job="pods", instance="b"}
        values: 0x9 stale
    alert_rule_test:
      - { alertname: TotalparseAbsent, eval_time: 9m, exp_alerts: [] }
      - alertname: TotalparseAbsent
        eval_time: 13m
        exp_alerts:
          - exp_labels: {}
            exp_annotations:
              summary: No replica is being scraped.

  - name: one 500, even before a replica's first scrape, and not again after a gap in the scrapes
    interval: 1m
    input_series:
      - series: totalparse_internal_errors_total{job="pods", instance="later"}
        values: 0x19 1x40
      - series: totalparse_internal_errors_total{job="pods", instance="at-once"}
        values: _x20 1x40
      - series: totalparse_internal_errors_total{job="pods", instance="sound"}
        values: 0x60
      - series: totalparse_internal_errors_total{job="pods", instance="gap"}
        values: 1x4 stale _x34 1x20
    alert_rule_test:
      - { alertname: TotalparseInternalErrors, eval_time: 19m, exp_alerts: [] }
      - alertname: TotalparseInternalErrors
        eval_time: 21m
        exp_alerts:
          - exp_labels: { job: pods, instance: later }
            exp_annotations: &InternalErrors
              summary: No input should cause a 500. Find the request's id in the log.
          - exp_labels: { job: pods, instance: at-once }
            exp_annotations: *InternalErrors
      - { alertname: TotalparseInternalErrors, eval_time: 41m, exp_alerts: [] }

  - name: lasting refusals, but not a burst, nor a draining replica's probes
    interval: 1m
    input_series:
      - series: totalparse_http_request_duration_seconds_count{route="/parse/:grammar", status="200"}
        values: 0+100x60
      - series: totalparse_http_request_duration_seconds_count{route="/parse/:grammar", status="503"}
        values: 0x4 50x25 50+2x30
      - series: totalparse_http_request_duration_seconds_count{route="/ready", status="503"}
        values: 0+20x60
      - series: totalparse_http_request_duration_seconds_count{route="/health", status="200"}
        values: 0+1000x60
    alert_rule_test:
      - { alertname: TotalparseShedsLoad, eval_time: 9m, exp_alerts: [] }
      - { alertname: TotalparseShedsLoad, eval_time: 25m, exp_alerts: [] }
      - alertname: TotalparseShedsLoad
        eval_time: 50m
        exp_alerts:
          - exp_labels: {}
            exp_annotations:
              summary: Requests are refused as overloaded, or miss their deadline. Add replicas.

  - name: one stall of 4 s, but not one of 0.3 s
    interval: 1m
    input_series:
      - series: totalparse_event_loop_stalled_seconds_total{job="pods", instance="long"}
        values: 0x9 4x20
      - series: totalparse_event_loop_stalled_seconds_total{job="pods", instance="short"}
        values: 0x9 0.3x20
    alert_rule_test:
      - { alertname: TotalparseEventLoopStalls, eval_time: 9m, exp_alerts: [] }
      - alertname: TotalparseEventLoopStalls
        eval_time: 11m
        exp_alerts:
          - exp_labels: { job: pods, instance: long }
            exp_annotations:
              summary: The replica answered nobody for seconds. It is short of CPU or memory.
      - { alertname: TotalparseEventLoopStalls, eval_time: 20m, exp_alerts: [] }

  - name: a spool that stays full, but not one that fills for a moment or is off
    interval: 1m
    input_series:
      - series: totalparse_spool_bytes{job="pods", instance="full"}
        values: 0x9 90x30
      - series: totalparse_spool_limit_bytes{job="pods", instance="full"}
        values: 100x40
      - series: totalparse_spool_bytes{job="pods", instance="peak"}
        values: 0x27 100x2 0x9
      - series: totalparse_spool_limit_bytes{job="pods", instance="peak"}
        values: 100x40
      - series: totalparse_spool_bytes{job="pods", instance="off"}
        values: 0x40
      - series: totalparse_spool_limit_bytes{job="pods", instance="off"}
        values: 0x40
    alert_rule_test:
      - { alertname: TotalparseSpoolNearlyFull, eval_time: 12m, exp_alerts: [] }
      - alertname: TotalparseSpoolNearlyFull
        eval_time: 30m
        exp_alerts:
          - exp_labels: { job: pods, instance: full }
            exp_annotations:
              summary: Large uploads will soon be refused. Add replicas, or raise MAX_SPOOL_BYTES and its volume.

  - name: a grammar that rejects most of its input, unless it is hardly used
    interval: 1m
    input_series:
      - series: totalparse_parses_total{grammar="csv", outcome="rejected"}
        values: 0+8x60
      - series: totalparse_parses_total{grammar="csv", outcome="accepted"}
        values: 0+2x60
      - series: totalparse_parses_total{grammar="json", outcome="rejected"}
        values: 0+2x60
      - series: totalparse_parses_total{grammar="json", outcome="accepted"}
        values: 0+8x60
      - series: totalparse_parses_total{grammar="sexp", outcome="rejected"}
        values: 0+1x60
      - series: totalparse_parses_total{grammar="sexp", outcome="accepted"}
        values: 0x60
    alert_rule_test:
      - { alertname: TotalparseRejectsMostInput, eval_time: 20m, exp_alerts: [] }
      - alertname: TotalparseRejectsMostInput
        eval_time: 45m
        exp_alerts:
          - exp_labels: { grammar: csv }
            exp_annotations:
              summary: A sender may have changed its format.
