// Reads values out of what the solver recorded, between its frames and its places.

import { extent, locate, valueAt } from "../common/curves.js";

/** A row's value at a fraction of a line's length. @param {LineSnapshots} line @param {Float32Array} row @param {number} place */
export const along = (line, row, place) => valueAt({ times: line.places, values: row }, place);

/** The values at every place at one time. @param {Scene} scene @param {Float32Array} frames @param {number} time */
export function rowAt({ times }, frames, time) {
  const count = frames.length / times.length;
  const { index, way } = locate(times, time);
  return frames
    .slice(index * count, (index + 1) * count)
    .map((value, k) => value + way * (frames[(index + 1) * count + k] - value));
}

/**
 * The total, and the two waves that add up to it: (v ± Z0 i)/2 in volts, and (i ± v/Z0)/2 in amperes.
 * A line along which signals only diffuse has the total alone.
 * So has the current of a coupled conductor, whose drive stands for Z0 i.
 * @param {LineSnapshots} line @param {Float32Array} volts @param {Float32Array} amps @param {string} unit
 */
export function split({ z0, drive }, volts, amps, unit) {
  const total = unit === "V" ? volts : amps;
  if (!z0 || (drive && unit !== "V")) return [total];
  const [forward, backward] = [new Float32Array(total.length), new Float32Array(total.length)];
  for (let k = 0; k < total.length; k++) {
    const other = unit === "V" ? (drive?.[k] ?? z0[k % z0.length] * amps[k]) : volts[k] / z0[k % z0.length];
    forward[k] = (total[k] + other) / 2;
    backward[k] = (total[k] - other) / 2;
  }
  return [total, forward, backward];
}

/** @param {Scene} scene @param {LineSnapshots} line @param {number} time @param {string} unit */
export const wavesAt = (scene, line, time, unit) =>
  split(
    { ...line, drive: line.drive && rowAt(scene, line.drive, time) },
    rowAt(scene, line.volts, time),
    rowAt(scene, line.amps, time),
    unit,
  );

/**
 * The lowest and the highest at each place over the period before a time.
 * @param {Scene} scene
 * @param {Float32Array} frames
 * @param {number} time
 */
export function envelopeAt(scene, frames, time) {
  const [low, high] = [rowAt(scene, frames, time), rowAt(scene, frames, time)];
  const [first, last] = [locate(scene.times, time - (scene.period ?? 0)).index, locate(scene.times, time).index];
  for (let at = first * low.length; at < (last + 1) * low.length; at++) {
    const k = at % low.length;
    low[k] = Math.min(low[k], frames[at]);
    high[k] = Math.max(high[k], frames[at]);
  }
  return { low, high };
}

/**
 * The coulombs that have passed each place by each frame, counted from a line with no charge on it.
 * @param {Scene} scene @param {LineSnapshots} line
 */
export function chargePassed({ times }, { volts, amps, places, z0, delay }) {
  const [charge, { length }] = [new Float32Array(amps.length), places];
  for (let k = 1; z0 && k < length; k++) charge[k] = charge[k - 1] - (volts[k] * delay * (places[k] - places[k - 1])) / z0[k];
  for (let at = length; at < amps.length; at++) {
    const frame = Math.floor(at / length);
    charge[at] = charge[at - length] + ((amps[at] + amps[at - length]) / 2) * (times[frame] - times[frame - 1]);
  }
  return charge;
}

/** The frames or the samples up to a time. @param {Curve} curve @param {number} time */
export const upTo = ({ times, values }, time) =>
  values.subarray(0, (locate(times, time).index + 2) * (values.length / times.length));

/** The largest size of voltage or current on any line. @param {Scene} scene @param {string} unit */
export function peak({ lines }, unit) {
  const { low, high } = extent(lines.map((line) => (unit === "V" ? line.volts : line.amps)));
  return Math.max(high, -low, 1e-15);
}
