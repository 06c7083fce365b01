export const mostNamesListed = 8;

export const isGiven = value => value !== null && value !== undefined;

function number(options) {
  const format = new Intl.NumberFormat(undefined, { signDisplay: "negative", ...options });
  return value => (isGiven(value) ? format.format(value) : "–");
}

export const whole = number({ maximumFractionDigits: 0 });
export const fine = number({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const exact = number({ maximumSignificantDigits: 12 });
export const tenths = number({ maximumFractionDigits: 1 });
export const percent = number({ style: "percent", maximumFractionDigits: 1 });
export const finePercent = number({ style: "percent", maximumFractionDigits: 2 });

// A period's date is a day of the fleet's calendar, and belongs to no zone.
function calendarDay(options) {
  const format = new Intl.DateTimeFormat(undefined, { timeZone: "UTC", day: "numeric", month: "short", ...options });
  return date => format.format(new Date(date));
}

const dayRanges = new Intl.DateTimeFormat(undefined, { timeZone: "UTC", dateStyle: "medium" });

export const day = calendarDay({ weekday: "short", year: "numeric" });
export const fullDate = calendarDay({ year: "numeric" });
export const weekday = calendarDay({ weekday: "short" });
export const shortDay = calendarDay();
export const days = (first, last) => dayRanges.formatRange(new Date(first), new Date(last));
export const seconds = time => Date.parse(time) / 1000;
export const capital = word => word[0].toUpperCase() + word.slice(1);
export const perThousand = rate => 1000 * rate;

export const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
export const counted = (count, one, many = `${one}s`) => `${whole(count)} ${Math.round(count) === 1 ? one : many}`;

export function some(names) {
  const listed = names.slice(0, mostNamesListed).join(", ");
  return names.length > mostNamesListed ? `${listed} and ${whole(names.length - mostNamesListed)} more` : listed;
}

/** Units by product, the most first. */
export function lots(units) {
  const shown = Object.entries(units ?? {}).filter(([, amount]) => Math.round(amount) > 0);
  return shown.sort(([, a], [, b]) => b - a).map(([product, amount]) => `${whole(amount)} ${product}`);
}

/** Ends a note on a reported figure, where the twin believes another. */
export const estimated = (estimate, reported) =>
  Math.abs(estimate - reported) >= 1 ? `; estimated at ${whole(estimate)}` : "";

/** A currency may be any text. */
function moneyIn(currency, digits) {
  if (/^[A-Z]{3}$/.test(currency)) {
    return number({ style: "currency", currency, minimumFractionDigits: digits, maximumFractionDigits: digits });
  }

  const amount = digits ? fine : whole;
  return value => `${amount(value)} ${currency}`;
}

/** The formats that depend on a fleet's currency and zone. */
export function localTo({ currency, timeZone }) {
  const moments = new Intl.DateTimeFormat(undefined, { timeZone, dateStyle: "medium", timeStyle: "short" });
  return {
    money: moneyIn(currency, 0),
    price: moneyIn(currency, 2),
    moment: time => moments.format(new Date(time)),
    date: time => new Date(time).toLocaleDateString("sv", { timeZone }),
  };
}
