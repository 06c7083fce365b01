groups:
  - name: jointpm
    rules:
      - alert: TwinDown
        expr: up{job="jointpm"} == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The twin at {{ $labels.instance }} does not answer."}

      - alert: TwinFailingRequests
        expr: sum by (instance) (increase(http_server_request_duration_seconds_count{job="jointpm", http_response_status_code=~"5.."}[10m])) > 5
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The twin at {{ $labels.instance }} is failing requests."}

      - alert: EventsRefused
        expr: sum by (jointpm_fleet_id) (increase(jointpm_ingest_events_total{jointpm_outcome="refused"}[10m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Events for {{ $labels.jointpm_fleet_id }} keep being refused."}

      - alert: PlanningFails
        expr: jointpm_plan_failing == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.jointpm_fleet_id }} cannot be re-planned, so an old plan is in force."}

      - alert: PlanGapWide
        expr: jointpm_plan_gap > 0.05
        for: 15m
        labels: {severity: info}
        annotations: {summary: "The plan of {{ $labels.jointpm_fleet_id }} may be over 5% above the optimum."}

      - alert: WarehouseBacklog
        expr: jointpm_warehouse_stock < 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: >-
            {{ $labels.jointpm_warehouse_id }} of {{ $labels.jointpm_fleet_id }} has a
            backlog{{ with $labels.jointpm_product_id }} of {{ . }}{{ end }}.

      - alert: PlanRestsOnDoubts
        expr: sum by (jointpm_fleet_id) (jointpm_doubts) > 0
        for: 15m
        labels: {severity: info}
        annotations: {summary: "Reports for {{ $labels.jointpm_fleet_id }} are missing or wrong. See its doubts."}
