# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]
tests:
  # Everything is well for ten minutes, and then everything goes wrong.
  - interval: 1m
    input_series:
      - {series: 'up{job="jointpm", instance="a"}', values: 1x10 0x30}
      - {series: 'http_server_request_duration_seconds_count{job="jointpm", instance="a", http_response_status_code="200"}', values: 0+60x40}
      - {series: 'http_server_request_duration_seconds_count{job="jointpm", instance="a", http_response_status_code="503"}', values: 0x10 5+5x30}
      - {series: 'jointpm_ingest_events_total{jointpm_fleet_id="f", jointpm_outcome="accepted"}', values: 0+60x40}
      - {series: 'jointpm_ingest_events_total{jointpm_fleet_id="f", jointpm_outcome="refused"}', values: 0x10 1+1x30}
      - {series: 'jointpm_plan_failing{jointpm_fleet_id="f"}', values: 0x10 1x30}
      - {series: 'jointpm_plan_gap{jointpm_fleet_id="f"}', values: 0.01x10 0.2x30}
      - {series: 'jointpm_warehouse_stock{jointpm_fleet_id="f", jointpm_warehouse_id="w"}', values: 0x10 -4x30}
      - {series: 'jointpm_doubts{jointpm_fleet_id="f", jointpm_doubt_kind="stock_out"}', values: 0x10 1x30}
    promql_expr_test:
      - expr: ALERTS
        eval_time: 10m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TwinDown"}', value: 1}
          - {labels: '{alertname="TwinFailingRequests"}', value: 1}
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples: [{labels: '{}', value: 7}]
    alert_rule_test:
      - alertname: WarehouseBacklog
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, jointpm_fleet_id: f, jointpm_warehouse_id: w}
            exp_annotations: {summary: w of f has a backlog.}
