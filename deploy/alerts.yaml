# Prometheus alerting rules. Node's own metrics have no prefix, so those rules assume the job is named "totalparse".
groups:
  - name: totalparse
    rules:
      - alert: TotalparseInternalErrors
        expr: sum(rate(totalparse_http_request_duration_seconds_count{status="500"}[5m])) > 0
        annotations:
          summary: No input should cause a 500. Find the request's id in the log.
      - alert: TotalparseShedsLoad
        expr: |
          sum(rate(totalparse_http_request_duration_seconds_count{status="503", route!="/ready"}[5m]))
            / sum(rate(totalparse_http_request_duration_seconds_count[5m])) > 0.01
        for: 10m
        annotations:
          summary: Requests are refused as overloaded, or miss their deadline. Add replicas.
      - alert: TotalparseEventLoopStalls
        expr: nodejs_eventloop_lag_p99_seconds{job="totalparse"} > 0.25
        for: 10m
        annotations:
          summary: The replica is short of CPU.
      - alert: TotalparseRejectsMostInput
        expr: |
          sum by (grammar) (rate(totalparse_parses_total{outcome="rejected"}[15m]))
            / sum by (grammar) (rate(totalparse_parses_total[15m])) > 0.5
        for: 30m
        annotations:
          summary: A sender may have changed its format.
