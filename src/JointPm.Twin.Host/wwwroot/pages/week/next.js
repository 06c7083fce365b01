import { html } from "../../vendor/htm-preact.js";
import { day, lots, tenths } from "../../format.js";
import { usePlan } from "../../horizon.js";
import { Card } from "../../parts/basics.js";
import { choice, link, names, number } from "../../parts/columns.js";
import { Table } from "../../parts/table.js";

const machinesOnPage = 20;

/** The next period as the plan has it, to hand to the floor ahead of time. */
export function NextPeriod({ twin }) {
  const plan = usePlan(twin);
  if (!plan) return null;

  const k = plan.periods.findIndex(period => period.start > twin.today);
  if (k < 0) return html`<p>The plan in force does not reach that far. Plan again.</p>`;

  const stepsOf = things => things.map(({ id, periods }) => ({ id, ...periods[k] }));
  const { products } = twin.scenario;
  const machineColumns = [
    link("Machine", "machines", step => step.id),
    choice("First", step => (step.pm ? "Service" : "")),
    number("Hours", step => step.hours, tenths),
    number("Units", step => step.output),
    products && names("Make", step => lots(step.make)),
  ];
  const loadColumns = [
    link("Warehouse", "warehouses", step => step.id),
    number("Units", step => step.ship),
    number("Vehicles", step => step.vehicles),
    products && names("Load", step => lots(step.cargo)),
  ];
  const from = day(plan.periods[k].start);
  return html`
    <${Card} title=${`Machines from ${from}`}>
      <${Table} label="Machines" rows=${stepsOf(plan.machines).filter(step => step.onSite)} size=${machinesOnPage}
        empty="No machine is on site." columns=${machineColumns} />
    <//>
    <${Card} title=${`Loads from ${from}`}>
      <${Table} label="Loads" rows=${stepsOf(plan.warehouses).filter(step => step.ship > 0)} empty="Nothing is sent."
        columns=${loadColumns} />
    <//>`;
}
