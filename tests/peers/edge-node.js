// An edge node on Eclipse Tahu's client, with one device. It does what each line of input says, and answers "done".
// Usage: node edge-node.js BROKER_URL GROUP DEVICE START_MILLISECONDS
import { createInterface } from "node:readline";
import sparkplug from "sparkplug-client";

const [serverUrl, groupId, device, start] = process.argv.slice(2);
const metrics = {
  hours: { name: "Run Hours", alias: 1, type: "Double", value: 1000 },
  parts: { name: "Parts", alias: 2, type: "Int32", value: 5000 },
  state: { name: "State", alias: 3, type: "String", value: "RUN" },
  batch: { name: "Batch", alias: 4, type: "Int16", value: 99 },
};
let timestamp = Number(start);

const node = sparkplug.newClient({ serverUrl, groupId, edgeNode: "N", clientId: groupId, username: "", password: "" });

function beBorn() {
  node.publishNodeBirth({ timestamp, metrics: [] });
  node.publishDeviceBirth(device, { timestamp, metrics: Object.values(metrics) });
}

/** What has changed, by alias alone. Stored values have their own time, and change nothing. */
function payloadOf(values, storedAt) {
  const changed = Object.entries(values).map(([key, value]) => {
    const { alias, type } = metrics[key];
    if (storedAt) return { alias, type, value, timestamp: storedAt, isHistorical: true };

    metrics[key].value = value;
    return { alias, type, value };
  });
  return { timestamp, metrics: changed };
}

const commands = {
  send: ({ values, storedAt, packing }) =>
    node.publishDeviceData(device, payloadOf(values, storedAt), packing && { compress: true, algorithm: packing }),
  lose: ({ values }) => node.addSeqNumber(payloadOf(values)),
  swap({ values, then }) {
    const [first, second] = [payloadOf(values), payloadOf(then)];
    const number = node.seq;
    second.timestamp += 3_600_000;
    node.seq = number + 1;
    node.publishDeviceData(device, second);
    node.seq = number;
    node.publishDeviceData(device, first);
    node.seq = number + 2;
  },
};

node.on("birth", beBorn);
node.on("ncmd", ({ metrics: [{ name, value }] }) => name === "Node Control/Rebirth" && value === true && beBorn());
await new Promise(resolve => node.once("birth", resolve));
for await (const line of createInterface(process.stdin)) {
  const command = JSON.parse(line);
  timestamp = command.at;
  commands[command.name](command);
  console.log("done");
}
