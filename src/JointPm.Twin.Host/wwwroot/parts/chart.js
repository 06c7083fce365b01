import { html, useEffect, useRef } from "../vendor/htm-preact.js";
import { whole } from "../format.js";
import { Card } from "./basics.js";

const height = 230;
const headroom = 0.1;
const colour = name => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const axis = { stroke: colour("soft"), grid: { stroke: colour("rule"), width: 1 }, ticks: { show: false } };
const noPoints = { show: false };
const noLine = () => null;

// Series differ by dash or marker as well as by colour.
const styles = {
  line: { mark: "━", stroke: colour("accent"), width: 2, points: noPoints },
  dashed: { mark: "╍", stroke: colour("warm"), width: 2, dash: [8, 5], points: noPoints },
  dotted: { mark: "┈", stroke: colour("soft"), width: 1.5, dash: [2, 4], points: noPoints },
  dots: { mark: "●", stroke: colour("bad"), paths: noLine, points: { show: true, size: 8, fill: colour("bad") } },
  rings: {
    mark: "○",
    stroke: colour("good"),
    paths: noLine,
    points: { show: true, size: 12, width: 2, fill: colour("card") },
  },
};

const dateOf = seconds => new Date(seconds * 1000);
const orBlank = show => value => (value === null ? "" : show(value));
const forTicks = show => (_, ticks) => ticks.map(orBlank(show));
const forLegend = show => (_, value) => orBlank(show)(value);
const fromZero = (_, least, most) => uPlot.rangeNum(Math.min(0, least ?? 0), most || 1, headroom, true);

function optionsOf({ series, timeZone, xLabel = "Date", format = whole }) {
  const date = extra => x =>
    dateOf(x).toLocaleDateString(undefined, { timeZone, day: "numeric", month: "short", ...extra });
  const drawn = ([label, style]) => ({
    ...styles[style],
    label: `${styles[style].mark} ${label}`,
    spanGaps: true,
    value: forLegend(format),
  });
  return {
    legend: { markers: { show: false } },
    cursor: { drag: { x: false } },
    tzDate: timeZone && (x => uPlot.tzDate(dateOf(x), timeZone)),
    scales: { x: { time: Boolean(timeZone) }, y: { range: fromZero } },
    axes: [
      { ...axis, space: 70, values: forTicks(timeZone ? date() : whole) },
      { ...axis, size: 72, values: forTicks(format) },
    ],
    series: [{ label: xLabel, value: forLegend(timeZone ? date({ year: "numeric" }) : whole) }, ...series.map(drawn)],
  };
}

/** uPlot wants one sorted list of x, and each series' value at every one. */
function columnsOf(series) {
  const values = series.map(([, , points]) => new Map(points));
  const xs = [...new Set(values.flatMap(byX => [...byX.keys()]))].sort((a, b) => a - b);
  return [xs, ...values.map(byX => xs.map(x => byX.get(x) ?? null))];
}

/** Each series is [label, style, [[x, y], …]]. With a time zone, x is in seconds since 1970. */
export function Chart({ title, ...chart }) {
  const box = useRef();
  const plot = useRef();
  useEffect(() => {
    const options = { ...optionsOf(chart), width: box.current.clientWidth, height };
    plot.current = new uPlot(options, [[], ...chart.series.map(() => [])], box.current);
    const resize = width => requestAnimationFrame(() => plot.current?.setSize({ width, height }));
    const resizer = new ResizeObserver(([entry]) => resize(entry.contentRect.width));
    resizer.observe(box.current);
    return () => {
      resizer.disconnect();
      plot.current.destroy();
      plot.current = null;
    };
  }, []);
  useEffect(() => {
    plot.current.setData(columnsOf(chart.series));
  });
  return html`<${Card} title=${title}><div ref=${box}></div><//>`;
}
