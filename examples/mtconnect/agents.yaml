# Use with: jointpm serve --mtconnect agents.yaml
agents:
  - url: http://127.0.0.1:5000
    fleet: example
    machines: {Mill: P2}          # the device's name or uuid, and its machine
    ignoreFaults: [COMMUNICATIONS]
