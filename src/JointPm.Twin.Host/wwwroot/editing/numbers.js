const decimalMark = new Intl.NumberFormat().formatToParts(0.5).find(part => part.type === "decimal").value;
const ownMark = decimalMark === "," ? "," : ".";
const significantDigits = 12;

const notANumber = typed => ({ problem: `“${typed}” is not a number; write it like ${numberText(1234.5)}` });

/** As it is typed here, with no thousands separator. */
export const numberText = value => String(value).replace(".", ownMark);

export const rounded = value => Number(value.toPrecision(significantDigits));

/** Which of the point and the comma is the decimal mark of some digits, if either is. */
function decimalMarkOf(digits) {
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  if (marks.length !== 1) return marks.indexOf(last) === marks.length - 1 ? last : undefined;
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? undefined : last;
}

/**
 * Reads a number as people type and paste it: {value}, or {problem}. With this browser's decimal mark, 1.700 may
 * still have come from a sheet in which it is seventeen hundred, so that is refused.
 */
export function readNumber(typed) {
  const bare = typed
    .normalize("NFKC")
    .replace(/^[€$£¥]|[€$£¥]$/, "")
    .trim()
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "")
    .replace("−", "-");
  const [, sign, digits, exponent = ""] = bare.match(/^([+-]?)([\d.,]*\d[.,]?)(e[+-]?\d+)?$/i) ?? [];
  if (!digits) return notANumber(typed);

  const mark = decimalMarkOf(digits);
  const [units, decimals = ""] = mark ? digits.split(mark) : [digits];
  if (!mark && digits.split(ownMark).length === 2) {
    const readings = `${digits.replace(ownMark, "")} or ${digits}0`;
    return { problem: `“${typed}” could have thousands or decimals; write ${readings}` };
  }

  // Groups have three digits, or in India two before the last.
  if (!/^(\d*|[1-9]\d{0,2}([.,])(\d{2,3}\2)*\d{3})$/.test(units)) return notANumber(typed);

  const value = Number(`${sign}${units.replace(/[.,]/g, "") || 0}.${decimals || 0}${exponent}`);
  return Number.isFinite(value) ? { value } : notANumber(typed);
}

/** Reads a percentage as a share of 1. A bare 0.95 could be meant either way. */
export function readShare(typed) {
  const hasSign = typed.endsWith("%");
  const { value, problem } = readNumber(hasSign ? typed.slice(0, -1).trim() : typed);
  if (problem) return { problem: `“${typed}” is not a percentage; write it like 95%` };
  if (!hasSign && value > 0 && value <= 1) {
    return { problem: `“${typed}” could be ${numberText(rounded(100 * value))}% or ${typed}%; write one of those` };
  }

  return { value: rounded(value / 100) };
}
