#!/usr/bin/env bash
# Publishes a CloudEvent, then a plant's own messages for mapping.yaml. Run ../curl.sh first. Usage: publish.sh [MOSQUITTO_PUB_OPTIONS]
set -euo pipefail
options=("$@")
publish() { mosquitto_pub --qos 1 "${options[@]}" --topic "$1" --message "$2"; }

publish jointpm/example/events '{"specversion": "1.0", "id": "1", "source": "/example/mqtt", "type": "jointpm.machine.serviced",
  "subject": "P1", "time": "2027-01-05T06:00:00+01:00"}'

publish shopfloor/P1/counters '{"ts": "2027-01-05T07:00:00+01:00", "totals": {"runHours": 9100, "parts": 451000}}'
publish shopfloor/P1/counters '{"ts": "2027-01-05T13:00:00+01:00", "totals": {"runHours": 9106, "parts": 451290}}'
publish shopfloor/P1/state '{"ts": "2027-01-05T13:05:00+01:00", "state": "ALARM"}'
publish shopfloor/P1/state '{"ts": "2027-01-05T13:10:00+01:00", "state": "ALARM"}'
publish shopfloor/P1/state '{"ts": "2027-01-05T15:00:00+01:00", "state": "RUN"}'

# A list of metrics, in the fleet's local time.
publish gateway/values '{"values": [
  {"id": "Presses.P3.Parts", "v": 7000, "q": true, "t": "2027-01-05 06:00:00"},
  {"id": "Presses.P3.Parts", "v": 7300, "q": true, "t": "2027-01-05 14:00:00"}]}'
