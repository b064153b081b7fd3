// The values at which a slider stops: round ones, so that 50 ohm can be hit exactly.

import { prefixOf, round, roundUp } from "../common/numbers.js";

const DECADE = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.7, 3, 3.3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 9];
const TAKES_PREFIX = /^(ohm|s|Hz|V|A|W|F|H|S|m|b\/s)(\/m)?$/;

/** For a param whose case gives no range. @param {number} value @param {string} unit @returns {Span | null} */
export function spanAround(value, unit) {
  const size = Math.abs(value);
  const span = (/** @type {number} */ from, /** @type {number} */ to) => ({ from, to, unit });
  // Near the ends of floating point, the stops could not be counted.
  if (size > 1e300 || (size > 0 && size < 1e-300)) return null;
  if (unit === "dB") return span(0, Math.max(10, 2 * size));
  if (unit === "lambda") return span(0.01, Math.max(1, 2 * size));
  if (unit === "deg") return span(Math.min(0, value), Math.max(360, size));
  if (unit === "" && (value === 0 || (value >= 0.1 && value <= 1))) return span(0, 1);
  if (size === 0) return unit === "ohm" ? span(0, 200) : unit === "V" ? span(-10, 10) : null;
  return value < 0 || /^[VA]/.test(unit) ? span(-2 * size, 2 * size) : span(size / 10, size * 10);
}

/** Even steps, or even ratios where the range is wide. @param {Span} span */
export function stopsOf({ from, to }) {
  const stops = [];
  if (from > 0 && to > 30 * from) {
    for (let power = Math.floor(Math.log10(from)); power <= Math.log10(to); power++)
      stops.push(...DECADE.map((mark) => mark * 10 ** power));
  } else {
    const step = roundUp((to - from) / 200);
    for (let count = Math.ceil(from / step), left = 201; left > 0; count++, left--) stops.push(count * step);
  }
  return [...new Set([from, ...stops.filter((stop) => stop > from && stop < to), to].map((stop) => round(stop, 9)))];
}

/** As a case file would have it. @param {number} value @param {string} unit @param {string} like How it was written before. */
export function settingText(value, unit, like) {
  if (unit === "" && like.endsWith("%")) return `${round(100 * value, 9)}%`;
  // A netlist's params have no units, and take these prefixes as a case's do.
  if (unit === "" && value !== 0 && Math.abs(value) < 1e-3) {
    const { scale, prefix } = prefixOf(value);
    return `${round(value / scale, 9)}${prefix.replace("µ", "u")}`;
  }
  const isPlain = !TAKES_PREFIX.test(unit) || (/^(m|V|ohm)$/.test(unit) && Math.abs(value) >= 0.1 && Math.abs(value) < 1);
  const { scale, prefix } = isPlain ? { scale: 1, prefix: "" } : prefixOf(value);
  return `${round(value / scale, 9)} ${prefix}${unit}`.trim();
}
