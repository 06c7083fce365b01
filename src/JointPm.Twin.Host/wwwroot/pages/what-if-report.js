import { html, useState } from "../vendor/htm-preact.js";
import { go } from "../address.js";
import { remove, useAction } from "../api.js";
import { Changes } from "../editing/changes.js";
import { previewOf, Review } from "../editing/review.js";
import { capital, day, finePercent, whole } from "../format.js";
import { useJob } from "../live.js";
import { Card, Figures, More, Problem, Progress, Warning } from "../parts/basics.js";
import { choice, date, prose, sideBySide } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { costParts, periodsInWords } from "../words/plans.js";

const periodsOnPage = 13;
const outline = { onSite: "Machines on site", hours: "Hours", services: "Services", shipped: "Units sent" };

export const nameOf = report => report.name || report.changes?.[0]?.term || "A what-if";

/** The two best plans lie between their bounds and what was found, and so does their difference. */
function verdictOn({ expected, low, high }, money) {
  if (low > 0)
    return [`Saves about ${money(expected)}`, `It is proven to save between ${money(low)} and ${money(high)}.`];
  if (high < 0) {
    return [
      `Costs about ${money(-expected)} more`,
      `It is proven to cost between ${money(-high)} and ${money(-low)} more.`,
    ];
  }

  return ["Too close to call", `It may cost up to ${money(-low)} more, or save up to ${money(high)}.`];
}

function Costs({ twin: { money }, report: { base, changed } }) {
  const line = ([part, name]) => {
    const [was, now] = [base.cost[part], changed.cost[part]];
    return [name, money(was), money(now), money(was - now)];
  };
  const rows = Object.entries({ ...costParts, total: "In all" }).map(line);
  const statistics = [
    ["Proven lower bound", money(base.lowerBound), money(changed.lowerBound)],
    ["Gap", finePercent(base.gap), finePercent(changed.gap)],
  ];
  return html`
    <${Card} title="Costs side by side">
      <${Table} label="Costs" rows=${rows} columns=${sideBySide("Cost of", "As it is", "What if", "Saving")} />
      <${More} title="The statistics">
        <${Table} label="Bounds" rows=${statistics} columns=${sideBySide("Measure", "As it is", "What if")} />
      <//>
    <//>`;
}

function Plans({ report: { base, changed } }) {
  const rows = base.periods.map((was, k) => ({ was, now: changed.periods[k] }));
  const both = ([figure, heading]) => ({
    heading,
    kind: "number",
    value: ({ was, now }) => now[figure] - was[figure],
    show: (_, row) => {
      const [was, now] = [row.was, row.now].map(side => whole(side[figure]));
      return was === now ? was : html`${was} → <b>${now}</b>`;
    },
  });
  const columns = [date("From", row => row.was.start), ...Object.entries(outline).map(both)];
  return html`
    <${Card} title="Plans side by side">
      <p class="soft">Where they differ, the plan as it is comes first, and then the what-if.</p>
      <${Table} label="Plans" rows=${rows} size=${periodsOnPage} columns=${columns} />
    <//>`;
}

function Differences({ twin, report }) {
  const columns = [
    choice("Kind", difference => capital(difference.kind)),
    prose("With the change", difference => twin.plain(difference.message)),
  ];
  return html`
    <${Card} title="Decisions that differ">
      <${Table} label="Decisions that differ" rows=${report.differences} empty="The decisions are the same."
        columns=${columns} />
      ${report.differencesLeftOut > 0 && html`<p class="soft">There are ${whole(report.differencesLeftOut)} more.</p>`}
    <//>`;
}

function Result({ twin, report }) {
  const { money } = twin;
  const span = `over ${periodsInWords(report.periods, twin.scenario)} from ${day(report.from)}`;
  const figures = [
    ["The change", ...verdictOn(report.saving, money)],
    ["As it is", money(report.base.cost.total), span],
    ["What if", money(report.changed.cost.total), span],
  ];
  return html`
    <${Figures} items=${figures} />
    ${report.warnings.map(warning => html`<${Warning} text=${twin.plain(warning)} />`)}
    <div class="pair"><${Costs} twin=${twin} report=${report} /><${Differences} twin=${twin} report=${report} /></div>
    <${Plans} report=${report} />`;
}

export function WhatIfReport({ twin, id }) {
  const route = `${twin.route}/what-ifs/${encodeURIComponent(id)}`;
  const { report, error } = useJob(route);
  const [preview, setPreview] = useState(null);
  const action = useAction();
  if (!report) return html`<${Problem} text=${error} />`;

  const edit = { body: JSON.stringify(report.change), basedOn: report.basedOn, isPatch: true };
  const apply = () => action.run(async () => setPreview(await previewOf(twin, edit)));
  const discard = () =>
    action.run(async () => {
      await remove(`${route}/report`);
      go({ id: "" });
    });
  const isStale = report.basedOn && report.basedOn !== twin.revision;
  const review = () => html`
    <${Review} twin=${twin} preview=${preview} onSaved=${() => go({ page: "terms", id: "" })}
      onClose=${() => setPreview(null)} />`;
  return html`
    <div class="row">
      <h1>${nameOf(report)} <span class="soft">asked ${twin.moment(report.createdAt)}</span></h1>
      <button disabled=${action.busy} onClick=${discard}>Discard</button>
      <button class="main" disabled=${action.busy || !report.change} onClick=${apply}>Apply to the terms</button>
    </div>
    <${Problem} text=${action.error ?? report.failure ?? error} />
    <${Warning} text=${isStale && "The terms have been changed since this was asked, so its figures may not hold."} />
    ${report.status === "running" && html`<${Progress} label="Planning both" />`}
    ${report.status === "cancelled" && html`<p>This what-if was cancelled.</p>`}
    ${report.status === "done" && html`<${Result} twin=${twin} report=${report} />`}
    <${Card} title="What it changes"><${Changes} twin=${twin} label="Changes" changes=${report.changes ?? []} /><//>
    ${preview && review()}`;
}
