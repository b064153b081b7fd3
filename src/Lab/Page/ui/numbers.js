// Numbers as engineers write them.

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];

/** The power of a thousand that brings a size between 1 and 1000, and its prefix. @param {number} size */
export function prefixOf(size) {
  const power = Math.floor(Math.log10(Math.abs(size)) / 3 + 1e-9);
  return power >= -5 && power <= 4 ? { scale: 1000 ** power, prefix: PREFIXES[power + 5] } : { scale: 1, prefix: "" };
}

/** @param {number} value */
export const round = (value, digits = 3) => Number(value.toPrecision(digits));

/** @param {number} value */
export const plain = (value, digits = 3) => String(round(value, digits)).replace(/^-/, "−");

/**
 * @param {number} value
 * @param {string} unit
 * @param {number} [beside] The size of its like, beside which a tiny value is only rounding, and reads as zero.
 */
export function quantity(value, unit, beside = 0, digits = 3) {
  if (Math.abs(value) <= 1e-4 * beside) return `0 ${unit}`;
  const { scale, prefix } = prefixOf(round(value, digits));
  return `${plain(value / scale, digits)} ${prefix}${unit}`;
}

/** With a steady number of decimals, so that a running clock does not jitter. @param {number} time @param {number} longest */
export function clockText(time, longest) {
  const { scale, prefix } = prefixOf(longest);
  return `${(time / scale).toFixed(longest / scale < 2 ? 3 : longest / scale < 20 ? 2 : 1)} ${prefix}s`;
}

/** The least of 1, 2 or 5 times a power of ten that is no less than a size. @param {number} size */
export function roundUp(size) {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((mark) => mark * decade >= size * (1 - 1e-6)) ?? 10);
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
