# Prometheus alerting rules. They work under any job name. alerts.test.yaml shows when each one fires.
groups:
  - name: totalparse
    rules:
      # A target is a replica if it has ever shown the service's metrics. One that never started is known by its labels.
      - alert: TotalparseReplicaDown
        expr: |
          up == 0 and on (job, instance) (
            last_over_time(totalparse_workers_busy[1d])
              or up{job="totalparse"}
              or up{app_kubernetes_io_name="totalparse"}
          )
        for: 2m
        annotations:
          summary: A replica does not answer. If it never started, its log names the bad setting or grammar.

      # Pods that are gone leave no `up` behind.
      - alert: TotalparseAbsent
        expr: absent(totalparse_workers_busy)
        for: 2m
        annotations:
          summary: No replica is being scraped.

      # The second half catches a series that is above 0 when it is first scraped, where there is no increase to see.
      - alert: TotalparseInternalErrors
        expr: |
          increase(totalparse_internal_errors_total[10m]) > 0
            or totalparse_internal_errors_total > 0
              unless last_over_time(totalparse_internal_errors_total[1d] offset 10m)
        annotations:
          summary: No input should cause a 500. Find the request's id in the log.

      - alert: TotalparseShedsLoad
        expr: |
          sum(rate(totalparse_http_request_duration_seconds_count{status="503", route=~"/parse/.*|/check"}[5m]))
            / sum(rate(totalparse_http_request_duration_seconds_count{route=~"/parse/.*|/check"}[5m])) > 0.01
        for: 10m
        annotations:
          summary: Requests are refused as overloaded, or miss their deadline. Add replicas.

      - alert: TotalparseEventLoopStalls
        expr: increase(totalparse_event_loop_stalled_seconds_total[5m]) > 2
        annotations:
          summary: The replica answered nobody for seconds. It is short of CPU or memory.

      - alert: TotalparseSpoolNearlyFull
        expr: avg_over_time(totalparse_spool_bytes[10m]) / (totalparse_spool_limit_bytes > 0) > 0.8
        for: 5m
        annotations:
          summary: Large uploads will soon be refused. Add replicas, or raise MAX_SPOOL_BYTES and its volume.

      # Under 20 documents in the window say nothing about a share.
      - alert: TotalparseRejectsMostInput
        expr: |
          sum by (grammar) (increase(totalparse_parses_total{outcome="rejected"}[15m]))
            / (sum by (grammar) (increase(totalparse_parses_total[15m])) >= 20) > 0.5
        for: 30m
        annotations:
          summary: A sender may have changed its format.
