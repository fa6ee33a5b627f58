# promtool test rules rules.test.yml
rule_files: [rules.yml]
evaluation_interval: 1m

tests:
  - name: a violation alerts for an hour, even if the process dies, and a later one alerts again
    interval: 1m
    input_series:
      - series: linwatch_last_violation_timestamp_seconds{instance="a", watch="Q", spec="queue"}
        values: 0x9 600x1 stale _x80 0x20 7200x100
    alert_rule_test:
      - {eval_time: 9m, alertname: LinwatchViolation, exp_alerts: []}
      - {eval_time: 10m, alertname: LinwatchViolation, exp_alerts: &early [{
          exp_labels: {severity: critical, instance: a, watch: Q, spec: queue},
          exp_annotations: {
            summary: "Q on a gave an answer that no correct queue could give, last at 1970-01-01 00:10:00 +0000 UTC.",
            runbook: "docs/metrics.md#linwatchviolation"}}]}
      - {eval_time: 60m, alertname: LinwatchViolation, exp_alerts: *early}
      - {eval_time: 75m, alertname: LinwatchViolation, exp_alerts: []}
      - eval_time: 120m
        alertname: LinwatchViolation
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, watch: Q, spec: queue}
            exp_annotations:
              summary: Q on a gave an answer that no correct queue could give, last at 1970-01-01 02:00:00 +0000 UTC.
              runbook: docs/metrics.md#linwatchviolation
      - {eval_time: 200m, alertname: LinwatchViolation, exp_alerts: []}

  - name: a violation from long before the first scrape alerts
    interval: 1m
    input_series:
      - series: linwatch_last_violation_timestamp_seconds{instance="a", watch="Q", spec="queue"}
        values: _x180 600x90
    alert_rule_test:
      - {eval_time: 180m, alertname: LinwatchViolation, exp_alerts: *early}
      - {eval_time: 250m, alertname: LinwatchViolation, exp_alerts: []}

  - name: low coverage alerts, but good coverage, a pattern and an idle watch do not
    interval: 1m
    input_series:
      - {series: 'linwatch_operations_checked_total{instance="a", watch="Low"}', values: 0+60x30}
      - {series: 'linwatch_operations_unchecked_total{instance="a", watch="Low", reason="shed"}', values: 0+120x30}
      - {series: 'linwatch_operations_unchecked_total{instance="a", watch="Low", reason="too_many_states"}', values: 0+60x30}
      - {series: 'linwatch_operations_checked_total{instance="a", watch="Good"}', values: 0+600x30}
      - {series: 'linwatch_operations_unchecked_total{instance="a", watch="Good", reason="shed"}', values: 0+60x30}
      - {series: 'linwatch_operations_checked_total{instance="a", watch="shop.*"}', values: 0+60x30}
      - {series: 'linwatch_operations_unchecked_total{instance="a", watch="shop.*", reason="paused"}', values: 0+600x30}
      - {series: 'linwatch_operations_checked_total{instance="a", watch="Idle"}', values: 0x30}
      - {series: 'linwatch_operations_unchecked_total{instance="a", watch="Idle", reason="shed"}', values: 0x30}
    alert_rule_test:
      - {eval_time: 10m, alertname: LinwatchCoverageLow, exp_alerts: []}
      - eval_time: 20m
        alertname: LinwatchCoverageLow
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, watch: Low}
            exp_annotations:
              summary: Only 25% of the calls on Low on a are checked.
              runbook: docs/metrics.md#linwatchcoveragelow

  - name: lasting lag alerts, but a spike does not
    interval: 1m
    input_series:
      - {series: 'linwatch_lag_seconds{instance="a"}', values: 30x10}
      - {series: 'linwatch_lag_seconds{instance="b"}', values: 0x4 30x2 0x4}
    alert_rule_test:
      - eval_time: 7m
        alertname: LinwatchBehind
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: Checking on a is 30s behind the application.
              runbook: docs/metrics.md#linwatchbehind

  - name: a stopped or vanished monitor alerts, but a target that never had one does not
    interval: 1m
    input_series:
      - {series: 'linwatch_monitor_up{job="j", instance="stopped"}', values: 1x1 0x20}
      - {series: 'linwatch_monitor_up{job="j", instance="vanished"}', values: 1x1 stale}
      - {series: 'up{job="j", instance="vanished"}', values: 1x1 0x20}
      - {series: 'linwatch_monitor_up{job="j", instance="well"}', values: 1x20}
      - {series: 'up{job="j", instance="well"}', values: 1x20}
      - {series: 'up{job="j", instance="other"}', values: 0x20}
    alert_rule_test:
      - {eval_time: 3m, alertname: LinwatchStopped, exp_alerts: []}
      - eval_time: 15m
        alertname: LinwatchStopped
        exp_alerts:
          - exp_labels: {severity: warning, job: j, instance: stopped}
            exp_annotations:
              summary: Nothing is being checked on stopped.
              runbook: docs/metrics.md#linwatchstopped
          - exp_labels: {severity: warning, job: j, instance: vanished}
            exp_annotations:
              summary: Nothing is being checked on vanished.
              runbook: docs/metrics.md#linwatchstopped

  - name: a watch that never matches alerts, but one whose class loads late does not
    interval: 1m
    input_series:
      - {series: 'linwatch_watch_matched{instance="a", watch="Typo", spec="none"}', values: 0x20}
      - {series: 'linwatch_watch_matched{instance="a", watch="Late", spec="none"}', values: 0x20}
      - {series: 'linwatch_watch_matched{instance="a", watch="Late", spec="map"}', values: _x10 1x10}
    alert_rule_test:
      - eval_time: 16m
        alertname: LinwatchWatchMatchesNothing
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, watch: Typo}
            exp_annotations:
              summary: The watch Typo on a has matched nothing that it can check.
              runbook: docs/metrics.md#linwatchwatchmatchesnothing

  - name: a stuck call alerts, but one that is meant to block does not
    interval: 1m
    input_series:
      - {series: 'linwatch_oldest_pending_call_seconds{instance="a", watch="Q", blocking="false"}', values: 0+60x5}
      - {series: 'linwatch_oldest_pending_call_seconds{instance="a", watch="Q", blocking="true"}', values: 0+60x5}
    alert_rule_test:
      - {eval_time: 2m, alertname: LinwatchCallStuck, exp_alerts: []}
      - eval_time: 3m
        alertname: LinwatchCallStuck
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, watch: Q, blocking: "false"}
            exp_annotations:
              summary: A call on Q on a that should not block has run for 3m 0s.
              runbook: docs/metrics.md#linwatchcallstuck
