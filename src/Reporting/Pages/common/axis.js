// A scale from values to pixels, with round ticks.

import { clamp, plain, prefixFor, quantity, roundUp } from "./numbers.js";

export class Axis {
  /**
   * @param {number} low @param {number} high
   * @param {number} start The pixel of `low`. @param {number} end The pixel of `high`.
   * @param {string} unit @param {number} spacing The fewest pixels between ticks.
   * @param {{log?: boolean, tick?: number | null}} [style]
   */
  constructor(low, high, start, end, unit, spacing, { log = false, tick = null } = {}) {
    this.log = log;
    this.low = low;
    this.high = high;
    this.start = start;
    this.end = end;
    this.unit = unit;
    let step = tick ?? roundUp(((high - low) * spacing) / Math.max(spacing, Math.abs(end - start)));
    // Zero alone would give no scale.
    if (step > this.size * (1 + 1e-6)) step = roundUp(this.size / 2.5);
    const first = Math.ceil(low / step - 1e-6);
    const count = Math.floor(high / step + 1e-6) - first + 1;
    this.ticks = Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, k) => (first + k) * step);
    if (log && high > 4 * low) this.ticks = this.#decades(spacing);
  }

  /**
   * Upright, from zero to round ends, so that it stands still while a slider moves a little.
   * @param {{low: number, high: number}} range @param {number} top @param {number} bottom @param {string} unit
   */
  static upright({ low, high }, top, bottom, unit) {
    [low, high] = [Math.min(0, low), Math.max(0, high)];
    if (high - low < 1e-14) [low, high] = [-1, 1];
    const grain = roundUp((high - low) / 12);
    return new Axis(grain * Math.floor(low / grain + 0.1), grain * Math.ceil(high / grain - 0.1), bottom, top, unit, 19);
  }

  /** @param {number} value */
  at(value) {
    const way = this.log
      ? Math.log(value / this.low) / Math.log(this.high / this.low)
      : (value - this.low) / (this.high - this.low);
    return this.start + way * (this.end - this.start);
  }

  /** @param {number} pixel */
  valueAt(pixel) {
    const way = (pixel - this.start) / (this.end - this.start);
    return this.log ? this.low * (this.high / this.low) ** way : this.low + way * (this.high - this.low);
  }

  get size() {
    return Math.max(this.high, -this.low);
  }

  /** As many as tell a value from the one a pixel away. @param {number} value */
  digitsFor(value) {
    return clamp(Math.ceil(Math.log10(Math.abs(value / (this.valueAt(this.at(value) + 1) - value)))) || 0, 3, 15);
  }

  /** With its unit. @param {number} tick */
  label(tick) {
    return tick === 0 ? "0" : `${this.number(tick)} ${prefixFor(this.size, this.unit).prefix}${this.unit}`;
  }

  /** For an axis with a title. @param {number} tick */
  number(tick) {
    return this.log ? quantity(tick, this.unit, 0, 12) : plain(tick / prefixFor(this.size, this.unit).scale, 12);
  }

  /** @param {string} name */
  title(name) {
    return this.log || this.unit === "" ? name : `${name} (${prefixFor(this.size, this.unit).prefix}${this.unit})`;
  }

  /** @param {number} spacing */
  #decades(spacing) {
    const room = Math.abs(this.at(10 * this.low) - this.start) / spacing;
    const ticks = [];
    for (let power = Math.floor(Math.log10(this.low)); 10 ** power <= 1.001 * this.high; power += Math.ceil(1 / room))
      ticks.push(...(room > 3.3 ? [1, 2, 5] : [1]).map((mark) => mark * 10 ** power));
    return ticks.filter((tick) => tick >= 0.999 * this.low && tick <= 1.001 * this.high);
  }
}
