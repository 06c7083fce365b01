# Use with: jointpm serve --mqtt mqtt://localhost --sparkplug mapping.yaml
rules:
  - device: Plant/PressShop/{subject}
    fields:
      hoursCounter: Counters/Run Seconds
      unitsCounter: Counters/Parts
      type: Status/State
      code: Status/Alarm
    hoursIn: seconds
    types: {ALARM: machine.failed, RUN: machine.repaired, IDLE: []}
    subjects: {press-1: P1, press-2: P2}
    defaults: {fleet: example}
