import { html, useState } from "../../vendor/htm-preact.js";
import { useRead } from "../../api.js";
import { days } from "../../format.js";
import { Alerts } from "../../parts/alerts.js";
import { Card, Problem, Tabs, Warning } from "../../parts/basics.js";
import { Doubts } from "../../parts/doubts.js";
import { PrintButton } from "../../parts/printing.js";
import { ReplanButton } from "../../parts/replan.js";
import { Leases, Visits } from "./arranging.js";
import { MachineWork, Upkeep } from "./machines.js";
import { NextPeriod } from "./next.js";
import { Arrivals, Loads, Stocks } from "./shipping.js";

const doubtsOnPage = 5;

export const periodTitles = {
  day: ["Today", "Tomorrow"],
  week: ["This week", "Next week"],
  month: ["This month", "Next month"],
};

const spanOf = (twin, { start, end }) => days(twin.date(start), twin.date(Date.parse(end) - 1));

const Tasks = ({ twin, work }) => html`
  <div class="pair"><${Leases} twin=${twin} work=${work} /><${Visits} twin=${twin} work=${work} /></div>
  <${Upkeep} twin=${twin} work=${work} />
  <${MachineWork} twin=${twin} work=${work} />
  <${Loads} twin=${twin} work=${work} />
  <${Arrivals} twin=${twin} work=${work} />
  <${Stocks} twin=${twin} work=${work} />`;

function NoPlan({ twin }) {
  const words = twin.fleet.planner.solving ? "The first plan is being made." : "There is no plan yet.";
  return html`<${Card} title="What to do"><p>${words}</p><//>`;
}

/** The home page: all that is to be done in the period that holds now, each with its button. */
export function Week({ twin }) {
  const [showsNext, setShowsNext] = useState(false);
  const { version } = twin.fleet.planner;
  const { data: work, error } = useRead(version ? twin.at("/work") : null, twin.stamp);
  const [now, next] = periodTitles[twin.plant.period];
  const tabs = [
    [false, now],
    [true, next],
  ];
  const present = html`
    ${work?.warnings.map(warning => html`<${Warning} text=${twin.plain(warning)} />`)}
    <${Doubts} twin=${twin} size=${doubtsOnPage} />
    ${version ? work && html`<${Tasks} twin=${twin} work=${work} />` : html`<${NoPlan} twin=${twin} />`}
    <${Alerts} twin=${twin} />`;
  return html`
    <div class="row">
      <h1>${showsNext ? next : now} <span class="soft">${work && !showsNext && spanOf(twin, work)}</span></h1>
      <${Tabs} label="Period" tabs=${tabs} chosen=${showsNext} choose=${setShowsNext} />
      <${PrintButton} />
      <${ReplanButton} twin=${twin} />
    </div>
    <p class="printed">${twin.fleet.name}, plan ${version}, as of ${twin.moment(twin.fleet.now)}</p>
    <${Problem} text=${error} />
    ${showsNext ? html`<${NextPeriod} twin=${twin} />` : present}`;
}
