// The probes against time. What is still to come is faint.

import { byId } from "../ui/dom.js";
import { clamp, clockText, quantity } from "../ui/numbers.js";
import { Axis } from "./axis.js";
import { extent, upTo, valueAt } from "./film.js";
import { Pointer } from "./pointer.js";
import { PINNED } from "./profile.js";
import { GUTTER } from "./row.js";
import { Surface, probePen } from "./surface.js";

/** @typedef {{probe: Probe, pen: import("./surface.js").Pen, axis: Axis, path: Path2D, before: Path2D | undefined}} Trace */

/**
 * Of the points in each half pixel, only the ends and the extremes are drawn.
 * @param {Curve} curve
 * @param {Axis} across
 * @param {Axis} up
 */
function outline({ times, values }, across, up) {
  const path = new Path2D();
  for (let first = 0, last = 0; first < times.length; first = ++last) {
    const edge = across.valueAt(across.at(times[first]) + 0.5);
    let [low, high] = [first, first];
    while (times[last + 1] < edge) {
      if (values[++last] < values[low]) low = last;
      if (values[last] > values[high]) high = last;
    }
    for (const k of new Set([first, Math.min(low, high), Math.max(low, high), last]))
      path.lineTo(across.at(times[k]), up.at(values[k]));
  }
  return path;
}

export class Scope {
  /** @type {{across: Axis, axes: Axis[], traces: Trace[]} | null} */ #plan = null;
  #surface;
  #pointer;

  /** @param {{resized(): void, pointed(): void, seek(time: number): void}} listener */
  constructor({ resized, pointed, seek }) {
    this.#surface = new Surface(byId("scope", "canvas"), resized);
    this.#pointer = new Pointer(this.#surface.canvas, pointed, ({ x }) => this.#plan && seek(this.#plan.across.valueAt(x)));
  }

  /** @param {Moment} moment */
  prepare({ scene, pinned, horizon }) {
    const { width, height } = this.#surface;
    const across = new Axis(0, scene.stop, GUTTER - 4, width - 18, "s", 48);
    const units = ["V", "A"].filter((unit) => scene.probes.some((probe) => probe.unit === unit));
    /** @param {Probe} probe */
    const pinnedLike = (probe) => pinned?.probes.find(({ label }) => label === probe.label)?.curve;
    const axes = units.map((unit, k) => {
      const curves = scene.probes
        .filter((probe) => probe.unit === unit)
        .flatMap((probe) => [probe.curve, pinnedLike(probe) ?? probe.curve]);
      const share = (height - 14) / units.length;
      return Axis.upright(extent(curves.map((curve) => upTo(curve, horizon))), k * share + 8, (k + 1) * share - 10, unit);
    });
    const traces = scene.probes.map((probe, index) => {
      const [axis, before] = [axes[units.indexOf(probe.unit)], pinnedLike(probe)];
      return {
        probe,
        axis,
        pen: probePen(index),
        path: outline(probe.curve, across, axis),
        before: before && outline(before, across, axis),
      };
    });
    this.#plan = { across, axes, traces };
  }

  /** @param {Moment} moment */
  paint({ scene, time, secret }) {
    const surface = this.#surface;
    if (!this.#plan || !surface.clear()) return;
    const { across, axes, traces } = this.#plan;
    const [now, foot] = [across.at(time), surface.height - 20];
    for (const tick of across.ticks) {
      const x = Math.round(across.at(tick)) + 0.5;
      surface.line(x, 4, x, foot, { colour: "rule" });
      surface.text(across.label(tick), x, foot + 12, { size: 11 });
    }
    for (const axis of axes) axis.rule(surface, across.start, across.end);
    surface.within(across.start - 2, 0, across.end - across.start + 3, foot, () => {
      for (const { pen, path, before } of traces) {
        if (before) surface.stroke(before, { ...PINNED, colour: pen.colour });
        if (!secret) surface.stroke(path, { ...pen, alpha: 0.5 });
      }
    });
    surface.within(0, 0, now, foot, () => traces.forEach(({ pen, path }) => surface.stroke(path, pen)));
    surface.line(now, 2, now, foot, { colour: "ink", width: 1.2 });
    for (const { probe, pen, axis } of traces) surface.dot(now, axis.at(valueAt(probe.curve, time)), pen.colour);

    const at = this.#pointer.at;
    const when = at ? clamp(across.valueAt(at.x), 0, scene.stop) : 0;
    if (!at || (secret && when > time) || (!scene.final && when > scene.until)) return this.#pointer.say([]);
    surface.line(across.at(when), 2, across.at(when), foot, { colour: "muted", dashes: [3, 3] });
    this.#pointer.say([
      clockText(when, scene.stop),
      ...traces.map(({ probe, axis }) => `${probe.label} = ${quantity(valueAt(probe.curve, when), probe.unit, axis.size)}`),
    ]);
  }
}
