// The bounce diagram: distance across and time down. The colours are simulated, and the arrows are the main waves.

import { byId } from "../ui/dom.js";
import { clamp, clockText, plain, quantity } from "../common/numbers.js";
import { Axis } from "../common/axis.js";
import { along, peak, rowAt } from "./snapshots.js";
import { GRID_NOTE, paintGrid } from "./grid.js";
import { Pointer } from "./pointer.js";
import { linesOf, turned } from "./row.js";
import { Surface } from "./surface.js";
import { tint } from "./tint.js";

const LEFT = 50,
  TOP = 22;

/** Of the width, shared equally so that a short line can be seen. The rest goes by delay, so that waves keep one slope. */
const EVEN = 0.25;

/** @typedef {import("./row.js").Panel & {image: HTMLCanvasElement, before: string, regions: Region[]}} Panel */
/** @typedef {{path: WavePath, x1: number, y1: number, x2: number, y2: number, label: string, alpha: number}} Arrow */

export class Bounce {
  /** @type {{down: Axis, panels: Panel[], arrows: Arrow[], unit: string, size: number} | null} */ #plan = null;
  #surface;
  #pointer;

  /** @param {{resized(): void, pointed(): void, seek(time: number): void}} listener */
  constructor({ resized, pointed, seek }) {
    this.#surface = new Surface(byId("bounce", "canvas"), resized);
    this.#pointer = new Pointer(this.#surface.canvas, pointed, ({ y }) => this.#plan && seek(this.#plan.down.valueAt(y)));
    byId("signal").addEventListener("change", resized);
  }

  /** @param {Moment} moment */
  prepare({ scene, path }) {
    if (!path) return;
    this.#surface.canvas.classList.toggle("grid", scene.grid);
    this.#surface.fit();
    const [width, height] = [this.#surface.width - (scene.grid ? 8 : 0), this.#surface.height];
    const unit = byId("signal", "select").value;
    const size = peak(scene, unit);
    const down = new Axis(path.from, path.until, TOP, height - 7, "s", 22);
    const lines = linesOf(scene, path);
    const delay = lines.reduce((sum, line) => sum + line.delay, 0);
    let right = LEFT;
    const panels = lines.map((line, k) => {
      const share = delay > 0 ? EVEN / lines.length + ((1 - EVEN) * line.delay) / delay : 1 / lines.length;
      const [left, image] = [right, tint(line, unit === "V" ? line.volts : line.amps, size)];
      right += share * (width - LEFT - 2);
      return { line, left, width: right - left, image, before: path.legs[k].before, regions: path.legs[k].regions };
    });
    this.#plan = { down, panels, unit, size, arrows: panels.flatMap((panel) => this.#arrows(path, panel, down, unit)) };
    const boxes = panels.some(({ regions }) => regions.length) ? " Each box is the total in its region." : "";
    byId("bounce-note").textContent =
      `Green is positive, and purple negative. ${scene.grid ? GRID_NOTE : path.explanation + boxes}`;
    byId("bounce-note").title = scene.inexact;
  }

  /** @param {Moment} moment */
  paint({ scene, time, secret }) {
    const surface = this.#surface;
    if (!this.#plan || !surface.clear()) return;
    const { down, panels, arrows } = this.#plan;
    const [now, first, last] = [clamp(down.at(time), TOP, down.end), down.at(scene.from), down.at(scene.until)];
    surface.rule(down, LEFT, surface.width - 2);
    if (scene.grid) {
      for (const panel of panels) this.#frame(panel, down, secret);
      for (const panel of panels) paintGrid(surface, scene, panel, down, time);
      return this.#read(scene, time);
    }
    surface.within(0, TOP, surface.width, (secret ? now : down.end) - TOP, () => {
      surface.context.globalAlpha = 0.75;
      for (const { image, left, width } of panels) surface.context.drawImage(image, left, first, width, last - first);
      for (const arrow of arrows) this.#arrow(arrow);
    });
    if (!secret) surface.box(LEFT, now, surface.width, down.end - now + 1, "paper", 0.3);
    for (const panel of panels) this.#frame(panel, down, secret);
    surface.line(LEFT, now, surface.width, now, { colour: "ink", width: 1.2 });
    for (const { path, x1, y1, x2, y2, alpha } of arrows) {
      if (now >= y1 && now < y2 && alpha > 0.4)
        surface.dot(x1 + ((now - y1) / (y2 - y1)) * (x2 - x1), now, path.forward ? "forward" : "backward");
    }
    for (const { label, path, x1, y1, x2, y2 } of arrows) {
      const [x, y] = [x1 + 0.4 * (x2 - x1), y1 + 0.4 * (y2 - y1)];
      if (label && y < (secret ? now : down.end - 4))
        surface.text(label, x, y, { colour: path.forward ? "forward" : "backward", size: 11, bold: true, halo: true });
    }
    for (const panel of panels) this.#totals(panel, secret ? now : down.end);
    this.#read(scene, secret ? time : scene.until);
  }

  /** Each in a box, where that covers no arrow's label. @param {Panel} panel @param {number} lowest */
  #totals({ left, width, regions }, lowest) {
    if (!this.#plan || width < 90) return;
    const { down, unit, size, arrows } = this.#plan;
    const taken = arrows.filter(({ label }) => label).map(({ x1, y1, x2, y2 }) => [x1 + 0.4 * (x2 - x1), y1 + 0.4 * (y2 - y1)]);
    for (const { place, time, volts, amps } of regions) {
      const text = quantity(unit === "V" ? volts : amps, unit, size);
      const half = this.#surface.measure(text, 11) / 2 + 4;
      const [x, y] = [clamp(left + place * width, left + half + 3, left + width - half - 3), down.at(time)];
      if (y > lowest - 7 || taken.some(([across, high]) => Math.abs(across - x) < half + 24 && Math.abs(high - y) < 14))
        continue;
      taken.push([x, y]);
      const frame = new Path2D();
      frame.roundRect(x - half, y - 8, 2 * half, 15, 4);
      this.#surface.fill(frame, "wash");
      this.#surface.stroke(frame, { colour: "muted", width: 0.7 });
      this.#surface.text(text, x, y, { colour: "ink", size: 11 });
    }
  }

  /** @param {Path} path @param {Panel} panel @param {Axis} down @param {string} unit @returns {Arrow[]} */
  #arrows({ waves }, { line, left, width }, down, unit) {
    const largest = Math.max(...waves.map((path) => Math.abs(path.volts ?? 0)));
    /** @type {{x: number, y: number}[]} */
    const taken = [];
    return waves
      .filter((path) => path.line === line.name)
      .sort((first, second) => Math.abs(second.volts ?? 0) - Math.abs(first.volts ?? 0))
      .map((path) => {
        const [x1, x2] = path.forward ? [left, left + width] : [left + width, left];
        const [y1, y2, size] = [down.at(path.departs), down.at(path.arrives), unit === "V" ? path.volts : path.amps];
        const spot = { x: x1 + 0.4 * (x2 - x1), y: y1 + 0.4 * (y2 - y1) };
        const matters = width > 140 || (width > 66 && Math.abs(path.volts ?? 0) > 0.2 * largest);
        const fits =
          size !== null && matters && taken.every(({ x, y }) => Math.abs(x - spot.x) > 60 || Math.abs(y - spot.y) > 13);
        if (fits) taken.push(spot);
        const alpha = path.volts === null ? 0.6 : 0.3 + 0.7 * Math.sqrt(Math.abs(path.volts) / largest);
        return { path, x1, y1, x2, y2, alpha, label: fits ? `${size > 0 ? "+" : ""}${quantity(size, unit)}` : "" };
      });
  }

  /** @param {Arrow} arrow */
  #arrow({ path, x1, y1, x2, y2, alpha }) {
    const colour = path.forward ? "forward" : "backward";
    const [dx, dy] = [x2 - x1, y2 - y1].map((part) => (9 * part) / Math.hypot(x2 - x1, y2 - y1));
    this.#surface.line(x1, y1, x2 - dx / 2, y2 - dy / 2, {
      colour,
      alpha,
      width: 1.8,
      dashes: path.volts === null ? [5, 4] : [],
    });
    this.#surface.fill(new Path2D(`M${x2} ${y2}l${-dx - 0.4 * dy} ${-dy + 0.4 * dx}l${0.8 * dy} ${-0.8 * dx}z`), colour, alpha);
  }

  /** A line's ends, its name, and what each end reflects. @param {Panel} panel @param {Axis} down @param {boolean} secret */
  #frame({ line, left, width, before }, down, secret) {
    if (before.includes("↓")) this.#surface.text(before, left, down.end - 9, { colour: "ink", size: 11, halo: true, room: 70 });
    for (const x of [left, left + width])
      this.#surface.line(x, TOP, x, down.end, { colour: "muted", width: width > 12 ? 1.4 : 0.3 });
    if (width > 30)
      this.#surface.text(line.name, left + width / 2, 10, { colour: "ink", room: width > 200 ? width - 150 : width });
    line.gammas.forEach((gamma, end) => {
      if (gamma === null || secret || width <= 200) return;
      this.#surface.text(`Γ = ${plain(Math.round(1000 * gamma) / 1000)}`, end ? left + width - 2 : left + 2, 10, {
        align: end ? "right" : "left",
      });
    });
  }

  /** @param {Scene} scene @param {number} latest */
  #read(scene, latest) {
    const [at, plan] = [this.#pointer.at, this.#plan];
    const panel = at && plan?.panels.find(({ left, width }) => at.x >= left && at.x <= left + width);
    if (!at || !plan || !panel || at.y > plan.down.at(latest)) return this.#pointer.say([]);
    const { line, left, width } = panel;
    const [place, when] = [(at.x - left) / width, clamp(plan.down.valueAt(at.y), plan.down.low, latest)];
    const value = along(line, rowAt(scene, plan.unit === "V" ? line.volts : line.amps, when), place);
    this.#pointer.say([
      `${line.name} at ${quantity(turned(line, place) * line.length, "m")}, ${clockText(when, scene.until)}`,
      `${plan.unit === "V" ? "v" : "i"} = ${quantity(value, plan.unit, 10 * plan.size)}`,
    ]);
  }
}
