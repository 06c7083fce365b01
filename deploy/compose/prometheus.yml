global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [/etc/prometheus/alerts.yml]

scrape_configs:
  - job_name: jointpm
    authorization: {credentials_file: /run/secrets/prometheus_key}
    static_configs:
      - targets: ["silo1:5080", "silo2:5080"]
