import { html } from "../vendor/htm-preact.js";
import { useAction, useRead } from "../api.js";
import { estimated, fine, perThousand, seconds, whole } from "../format.js";
import { Card, Figures, Outcome, Problem, State } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { Doubts } from "../parts/doubts.js";
import { Events, record } from "../parts/events.js";
import { namedNumbers, Table } from "../parts/table.js";

const curvePoints = 50;
const scalesShown = 1.3;

const hazard = ({ shape, scaleHours }, age) => (shape / scaleHours) * (age / scaleHours) ** (shape - 1);

/** Each event of a type, on the curve at the last point before it. */
function marksOn(curve, events, type) {
  const heightBefore = time => curve.findLast(([x]) => x < time)?.[1];
  return events
    .filter(event => event.type === `jointpm.machine.${type}` && !event.voided)
    .map(event => seconds(event.time))
    .map(time => [time, heightBefore(time)])
    .filter(([, y]) => y !== undefined);
}

function Past({ history, timeZone }) {
  const seriesOf = value => {
    const curve = history.points.map(point => [seconds(point.time), value(point)]);
    return [
      ["Recorded", "line", curve],
      ["Failure", "dots", marksOn(curve, history.events, "failed")],
      ["Service", "rings", marksOn(curve, history.events, "serviced")],
    ];
  };
  const ages = seriesOf(point => point.ageHours);
  const rates = seriesOf(point => perThousand(point.hazardPerHour));
  return html`
    <div class="pair">
      <${Chart} title="Age, in hours" timeZone=${timeZone} series=${ages} />
      <${Chart} title="Failures per 1,000 hours" timeZone=${timeZone} format=${fine} series=${rates} />
    </div>`;
}

function Law({ machine, group }) {
  const oldest = Math.max(machine.ageHours, scalesShown * machine.learned.scaleHours);
  const ages = Array.from({ length: curvePoints }, (_, i) => ((i + 1) / curvePoints) * oldest);
  const curve = law => ages.map(age => [age, perThousand(hazard(law, age))]);
  const series = [
    ["This machine", "line", curve(machine.learned)],
    ["Its type", "dashed", curve(group.learned)],
    ["Stated", "dotted", curve(machine.stated)],
  ];
  const range = (estimate, format) => `${format(estimate.mean)} (${format(estimate.low)} to ${format(estimate.high)})`;
  const rows = [
    ["Stated", fine(machine.stated.shape), whole(machine.stated.scaleHours)],
    ["Its type, with 95% intervals", range(group.shape, fine), range(group.scaleHours, whole)],
    ["This machine", fine(machine.learned.shape), whole(machine.learned.scaleHours)],
  ];
  return html`
    <div class="pair">
      <${Chart} title="Failures per 1,000 hours, by age" xLabel="Age, h" format=${fine} series=${series} />
      <${Card} title="The failure law">
        <${Table} columns=${namedNumbers("Law", "Shape", "Scale, h")} rows=${rows} />
        <p>It fails at <b>${fine(machine.relativeFailureRate)} times</b> the rate of its type.</p>
        <p class="soft">Evidence for the type: ${group.evidence}.</p>
      <//>
    </div>`;
}

function Made({ made }) {
  const rows = Object.entries(made).map(([product, units]) => [product, whole(units)]);
  return html`
    <${Card} title="What it has made">
      <${Table} rows=${rows} empty="No report has named a product yet." columns=${namedNumbers("Product", "Units")} />
    <//>`;
}

function Report({ twin, id }) {
  const action = useAction(twin.refresh);
  const send = async ({ type, code }) => {
    await record(twin, id, `machine.${type}`, type === "failed" && code ? { code } : {});
    return `Recorded: ${id} ${type}.`;
  };
  return html`
    <${Card} title="Record what happened just now">
      <form onSubmit=${action.submit(send)}>
        <label>
          Event
          <select name="type">
            <option value="failed">Failure</option>
            <option value="repaired">Repair</option>
            <option value="serviced">Service</option>
          </select>
        </label>
        <label>Fault code, for a failure<input name="code" /></label>
        <button class="main" disabled=${action.busy}>Record</button>
      </form>
      <${Outcome} action=${action} />
    <//>`;
}

export function Machine({ twin, id }) {
  const path = `/machines/${encodeURIComponent(id)}`;
  const { data: machine, error } = useRead(twin.at(path), twin.stamp);
  const { data: history } = useRead(machine && twin.at(`${path}/history`), twin.stamp);
  const { data: learning } = useRead(twin.at("/learning"), twin.stamp);
  if (!machine) return html`<${Problem} text=${error} />`;

  const group = learning?.types.find(type => type.machines.includes(id));
  const ageNote = `since its last service${estimated(machine.estimatedAgeHours, machine.ageHours)}`;
  const figures = [
    ["Age", `${whole(machine.ageHours)} h`, ageNote],
    ["Failure rate", fine(perThousand(machine.hazardPerHour)), "per 1,000 hours"],
    ["Run", `${whole(machine.totalHours)} h`, `${whole(machine.units)} units`],
    ["Failures", whole(machine.failures), `${whole(machine.services)} services`],
  ];
  return html`
    <${Problem} text=${error} />
    <div class="row">
      <h1>${id} <span class="soft">${machine.type}</span></h1>
      <${State} state=${machine.state} />
    </div>
    <${Figures} items=${figures} />
    <${Doubts} twin=${twin} subject=${id} />
    ${machine.made && html`<${Made} made=${machine.made} />`}
    ${history && html`<${Past} history=${history} timeZone=${twin.fleet.timeZone} />`}
    ${group && html`<${Law} machine=${machine} group=${group} />`}
    ${twin.live && html`<${Report} twin=${twin} id=${id} />`}
    ${history && html`<${Events} twin=${twin} subject=${id} events=${history.events} />`}`;
}
