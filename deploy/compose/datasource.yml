apiVersion: 1
datasources:
  - name: JointPm Prometheus
    uid: jointpm-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
