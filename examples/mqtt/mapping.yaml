# Use with: jointpm serve --mqtt mqtt://localhost --mqtt-mapping mapping.yaml
rules:
  - topic: shopfloor/{subject}/counters
    fields: {time: ts, hoursCounter: totals.runHours, unitsCounter: totals.parts}
    defaults: {fleet: example, type: machine.produced}
  - topic: shopfloor/{subject}/state
    fields: {time: ts, type: state}
    types: {ALARM: machine.failed, RUN: machine.repaired, IDLE: []}
    defaults: {fleet: example}
  - topic: gateway/values
    metrics: {list: values, name: id, value: v, time: t, quality: q}
    fields: {hoursCounter: "Presses.{subject}.RunHours", unitsCounter: "Presses.{subject}.Parts"}
    defaults: {fleet: example}
