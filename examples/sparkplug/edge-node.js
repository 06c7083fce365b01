// An invented edge node for mapping.yaml. It reports a shift of one press, with a breakdown, and goes offline.
// Run ../curl.sh first, and npm install here. Usage: node edge-node.js [BROKER_URL]
import sparkplug from "sparkplug-client";

const [serverUrl = "mqtt://127.0.0.1:1883"] = process.argv.slice(2);
const at = clock => Date.parse(`2027-01-05T${clock}+01:00`);

// Only a birth gives names. Later messages give an alias, and only what has changed.
const seconds = value => ({ alias: 1, type: "Int64", value });
const parts = value => ({ alias: 2, type: "Int32", value });
const state = value => ({ alias: 3, type: "String", value });
const alarm = value => ({ alias: 4, type: "String", value });

const node = sparkplug.newClient({
  serverUrl,
  username: "",
  password: "",
  clientId: "press-shop",
  groupId: "Plant",
  edgeNode: "PressShop",
  publishDeath: true,
});

const report = (clock, ...metrics) => node.publishDeviceData("press-1", { timestamp: at(clock), metrics });

node.on("birth", () => {
  const timestamp = at("06:00");
  node.publishNodeBirth({ timestamp, metrics: [{ name: "Node Control/Rebirth", type: "Boolean", value: false }] });
  node.publishDeviceBirth("press-1", {
    timestamp,
    metrics: [
      { name: "Counters/Run Seconds", ...seconds(3_600_000) },
      { name: "Counters/Parts", ...parts(50_000) },
      { name: "Status/State", ...state("RUN") },
      { name: "Status/Alarm", ...alarm("") },
    ],
  });
  report("10:00", seconds(3_614_400), parts(50_190));
  report("10:05", state("ALARM"), alarm("E217"));
  report("11:00", state("RUN"), alarm(""));
  report("14:00", seconds(3_625_200), parts(50_335));
  node.stop();
});
