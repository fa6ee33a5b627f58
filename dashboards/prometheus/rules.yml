# Each alert has a section in docs/metrics.md. The unit tests are in rules.test.yml.
groups:
  - name: linwatch
    rules:
      # Fires for an hour from when Prometheus first sees a violation's time. Unlike a rise in the
      # counter, that covers a violation from before the first scrape. It outlives the process,
      # and does not compare the service's clock with Prometheus's.
      - alert: LinwatchViolation
        expr: |
          max_over_time(linwatch_last_violation_timestamp_seconds[1h]) > 0
          unless
            max_over_time(linwatch_last_violation_timestamp_seconds[1h])
            <= max_over_time(linwatch_last_violation_timestamp_seconds[1d] offset 1h)
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.watch }} on {{ $labels.instance }} gave an answer that no correct {{ $labels.spec }} could give, last at {{ $value | humanizeTimestamp }}."
          runbook: docs/metrics.md#linwatchviolation

      - alert: LinwatchCoverageLow
        expr: |
          rate(linwatch_operations_checked_total{watch!~".*[*].*"}[10m])
          / (
            rate(linwatch_operations_checked_total[10m])
            + sum without (reason) (rate(linwatch_operations_unchecked_total[10m]))
          ) < 0.5
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "Only {{ $value | humanizePercentage }} of the calls on {{ $labels.watch }} on {{ $labels.instance }} are checked."
          runbook: docs/metrics.md#linwatchcoveragelow

      - alert: LinwatchBehind
        expr: linwatch_lag_seconds > 10
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Checking on {{ $labels.instance }} is {{ $value | humanizeDuration }} behind the application."
          runbook: docs/metrics.md#linwatchbehind

      # Either the monitor says so, or a target that had one in the last day no longer answers.
      - alert: LinwatchStopped
        expr: |
          linwatch_monitor_up == 0
          or (up == 0 and on (job, instance) last_over_time(linwatch_monitor_up[1d]))
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "Nothing is being checked on {{ $labels.instance }}."
          runbook: docs/metrics.md#linwatchstopped

      - alert: LinwatchWatchMatchesNothing
        expr: max without (spec) (linwatch_watch_matched) == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "The watch {{ $labels.watch }} on {{ $labels.instance }} has matched nothing that it can check."
          runbook: docs/metrics.md#linwatchwatchmatchesnothing

      - alert: LinwatchCallStuck
        expr: linwatch_oldest_pending_call_seconds{blocking="false"} > 60
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "A call on {{ $labels.watch }} on {{ $labels.instance }} that should not block has run for {{ $value | humanizeDuration }}."
          runbook: docs/metrics.md#linwatchcallstuck
