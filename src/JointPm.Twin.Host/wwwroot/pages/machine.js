import { html } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { RecordButton } from "../entries/form.js";
import { EntriesOf } from "../entries/list.js";
import { counted, estimated, fine, perThousand, seconds, whole } from "../format.js";
import { Card, Figures, More, Problem, State } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { number, sideBySide, text } from "../parts/columns.js";
import { Doubts } from "../parts/doubts.js";
import { Table } from "../parts/table.js";
import { lawInWords } from "../words/plans.js";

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
      ["Breakdown", "dots", marksOn(curve, history.events, "failed")],
      ["Service", "rings", marksOn(curve, history.events, "serviced")],
    ];
  };
  const ages = seriesOf(point => point.ageHours);
  const rates = seriesOf(point => perThousand(point.hazardPerHour));
  return html`
    <div class="pair">
      <${Chart} title="Hours since the last service" timeZone=${timeZone} series=${ages} />
      <${Chart} title="Breakdowns per 1,000 hours" timeZone=${timeZone} format=${fine} series=${rates} />
    </div>`;
}

/** What is behind the words. It is read only when someone asks, since it weighs the whole fleet. */
function Statistics({ twin, machine }) {
  const { data, error } = useRead(twin.at("/learning"), twin.stamp);
  const group = data?.types.find(type => type.machines.includes(machine.id));
  if (!group) return html`<${Problem} text=${error} />`;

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
      <${Chart} title="Breakdowns per 1,000 hours, by age" xLabel="Age, h" format=${fine} series=${series} />
      <${Card} title="The Weibull law">
        <${Table} label="Laws" columns=${sideBySide("Law", "Shape", "Scale, h")} rows=${rows} />
        <p class="soft">Evidence for the type: ${group.evidence}.</p>
      <//>
    </div>`;
}

function Wear({ twin, machine }) {
  const learned = lawInWords(machine.learned);
  const stated = lawInWords(machine.stated);
  const rate = fine(machine.relativeFailureRate);
  return html`
    <${Card} title="How it breaks down">
      <p>${learned}${rate !== fine(1) && ` It breaks down ${rate} times as often as is usual for its type.`}</p>
      ${learned !== stated && html`<p class="soft">That is learned from the entries. The terms say: ${stated}</p>`}
      <${More} title="The statistics"><${Statistics} twin=${twin} machine=${machine} /><//>
    <//>`;
}

function Made({ made }) {
  const columns = [text("Product", ([product]) => product), number("Units", ([, units]) => units)];
  return html`
    <${Card} title="What it has made">
      <${Table} label="Products made" rows=${Object.entries(made)} empty="No report has named a product yet."
        columns=${columns} />
    <//>`;
}

export function Machine({ twin, id }) {
  const path = `/machines/${encodeURIComponent(id)}`;
  const { data: machine, error } = useRead(twin.at(path), twin.stamp);
  const { data: history } = useRead(machine && twin.at(`${path}/history`), twin.stamp);
  if (!machine) return html`<${Problem} text=${error} />`;

  const ageNote = `since its last service${estimated(machine.estimatedAgeHours, machine.ageHours)}`;
  const figures = [
    ["Has run", `${whole(machine.ageHours)} h`, ageNote],
    ["Breakdowns to expect", fine(perThousand(machine.hazardPerHour)), "per 1,000 hours, at that age"],
    ["On record", `${whole(machine.totalHours)} h`, counted(machine.units, "unit")],
    ["Breakdowns", whole(machine.failures), `and ${counted(machine.services, "service")}`],
  ];
  const type = machine.state === "down" ? "machine.repaired" : "machine.failed";
  return html`
    <${Problem} text=${error} />
    <div class="row">
      <h1>${id} <span class="soft">${machine.type}</span></h1>
      <${State} state=${machine.state} />
      <${RecordButton} twin=${twin} class="main" entry=${{ type, subject: id }}>Record what happened<//>
    </div>
    <${Figures} items=${figures} />
    <${Doubts} twin=${twin} subject=${id} />
    <${Wear} twin=${twin} machine=${machine} />
    ${machine.made && html`<${Made} made=${machine.made} />`}
    ${history && html`<${Past} history=${history} timeZone=${twin.fleet.timeZone} />`}
    ${history && html`<${EntriesOf} twin=${twin} subject=${id} entries=${history.events} />`}`;
}
