# Two silos with all that they talk to. docs/operations.md has the four commands that start it.
# Every port is published on loopback only, and the silos' own ports not at all.
x-silo: &silo
  build: {context: ., dockerfile: deploy/Dockerfile}
  environment:
    Twin__Postgres: "Host=postgres;Database=twin;Username=twin;Password=${POSTGRES_PASSWORD:?put one in .env}"
    Twin__Mqtt__Url: mqtt://mosquitto:1883
  depends_on:
    postgres: {condition: service_healthy}
    mosquitto: {condition: service_started}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  stop_grace_period: 45s
  restart: unless-stopped

services:
  silo1:
    <<: *silo
    command: [serve, --advertise, silo1]
    ports: ["127.0.0.1:5080:5080"]

  silo2:
    <<: *silo
    command: [serve, --advertise, silo2]
    ports: ["127.0.0.1:5081:5080"]

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: twin
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put one in .env}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=twin]
      interval: 2s
      retries: 30
    restart: unless-stopped

  mosquitto:
    image: eclipse-mosquitto:2
    volumes:
      - ./deploy/compose/mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto:/mosquitto/data
    ports: ["127.0.0.1:1883:1883"]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./deploy/compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus
    secrets: [prometheus_key]
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    volumes:
      - ./deploy/compose/datasource.yml:/etc/grafana/provisioning/datasources/prometheus.yml:ro
      - ./deploy/grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./dashboards:/var/lib/grafana/dashboards/jointpm:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]
    restart: unless-stopped

secrets:
  prometheus_key: {file: ./prometheus.key}

volumes: {postgres: {}, mosquitto: {}, prometheus: {}, grafana: {}}
