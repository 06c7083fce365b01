const second = 1000;
export const dayLength = 86_400 * second;
const daysIn = { day: 1, week: 7 };

/** An instant as the clock on the wall shows it in a zone, such as 2027-01-04T06:00:00. */
const wallTime = (time, timeZone) => new Date(time).toLocaleString("sv", { timeZone }).replace(" ", "T");

/** The first instant at which a zone's clocks show a time. Null for one that they skip in spring. */
export function instantOf(wall, timeZone) {
  const asIfUtc = Date.parse(`${wall}Z`);
  const offsetAt = time => Date.parse(`${wallTime(time, timeZone)}Z`) - time;
  const candidates = [asIfUtc - dayLength, asIfUtc + dayLength].map(near => asIfUtc - offsetAt(near));
  const instant = candidates.find(time => time + offsetAt(time) === asIfUtc);
  return instant === undefined ? null : new Date(instant).toISOString();
}

export const daysLater = (date, days) => new Date(Date.parse(date) + days * dayLength).toISOString().split("T")[0];

/** The first day of a calendar's period, counted from 0. A month that is too short ends on its last day. */
export function periodStart({ start, period, dayOfMonth }, count) {
  if (period !== "month") return daysLater(start, count * daysIn[period]);

  const [year, month, day] = start.split("-").map(Number);
  const length = new Date(Date.UTC(year, month + count, 0)).getUTCDate();
  return new Date(Date.UTC(year, month - 1 + count, Math.min(dayOfMonth ?? day, length))).toISOString().split("T")[0];
}

/** The period that holds a date, or 0 before the first. */
export function periodOf(calendar, date) {
  let count = 0;
  while (periodStart(calendar, count + 1) <= date) count++;
  return count;
}

/**
 * Gives the time for an entry about just now. It goes by the twin's clock, since a tablet's may be wrong. Where time
 * moves only with the events, it is just after the latest.
 */
export function clockOf(fleet, scenario) {
  if (scenario.planning.clock === "events") return () => new Date(Date.parse(fleet.now) + second).toISOString();

  const skew = Date.parse(fleet.now) - Date.now();
  return () => new Date(Date.now() + skew).toISOString();
}
