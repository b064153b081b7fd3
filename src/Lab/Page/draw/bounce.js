// The bounce diagram: distance across and time down. The colours are simulated, and the arrows come from the lattice.

import { byId } from "../ui/dom.js";
import { clamp, clockText, plain, quantity } from "../ui/numbers.js";
import { Axis } from "./axis.js";
import { along, peak, rowAt } from "./film.js";
import { Pointer } from "./pointer.js";
import { shareOut } from "./row.js";
import { Surface } from "./surface.js";
import { tint } from "./tint.js";

const LEFT = 50,
  TOP = 22,
  BETWEEN_CHAINS = 10;

/** @typedef {import("./row.js").Panel & {image: HTMLCanvasElement}} Panel */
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
  prepare({ scene }) {
    const { width, height } = this.#surface;
    const unit = byId("signal", "select").value;
    const size = peak(scene, unit);
    const down = new Axis(scene.from, scene.until, TOP, height - 7, "s", 22);
    const chains = scene.strip.filter((piece) => piece.starts).length;
    const gap = Math.min(BETWEEN_CHAINS, width / 4 / chains);
    const widths = shareOut(scene.lines, width - LEFT - 2 - gap * (chains - 1), 50);
    /** @type {Panel[]} */
    const panels = [];
    let left = LEFT - gap;
    for (const { starts, line } of scene.strip) {
      left += starts ? gap : 0;
      if (line === null) continue;
      const reel = scene.lines[line];
      panels.push({
        reel,
        index: line,
        left,
        width: widths[line],
        image: tint(reel, unit === "V" ? reel.volts : reel.amps, size),
      });
      left += widths[line];
    }
    this.#plan = { down, panels, unit, size, arrows: panels.flatMap((panel) => this.#arrows(scene, panel, down, unit)) };
    byId("bounce-note").textContent =
      "Green is positive, and purple negative." +
      (scene.inexact && scene.paths.length ? " Dashed arrows are only the fronts." : "");
    byId("bounce-note").title = scene.inexact;
  }

  /** @param {Moment} moment */
  paint({ scene, time, secret }) {
    const surface = this.#surface;
    if (!this.#plan || !surface.clear()) return;
    const { down, panels, arrows } = this.#plan;
    const now = down.at(time);
    down.rule(surface, LEFT, surface.width - 2);
    surface.within(0, TOP, surface.width, (secret ? now : down.end) - TOP, () => {
      surface.context.globalAlpha = 0.75;
      for (const { image, left, width } of panels) surface.context.drawImage(image, left, TOP, width, down.end - TOP);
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
    this.#read(scene, secret ? time : scene.until);
  }

  /** @param {Scene} scene @param {Panel} panel @param {Axis} down @param {string} unit @returns {Arrow[]} */
  #arrows({ paths }, { index, left, width }, down, unit) {
    const largest = Math.max(...paths.map((path) => Math.abs(path.volts ?? 0)));
    /** @type {{x: number, y: number}[]} */
    const taken = [];
    return paths
      .filter((path) => path.line === index)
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
    this.#surface.fill(
      new Path2D(`M${x2} ${y2}l${-dx - 0.4 * dy} ${-dy + 0.4 * dx}l${0.8 * dy} ${-0.8 * dx}z`),
      colour,
      alpha,
    );
  }

  /** A line's ends, its name, and what each end reflects. @param {Panel} panel @param {Axis} down @param {boolean} secret */
  #frame({ reel, left, width }, down, secret) {
    for (const x of [left, left + width])
      this.#surface.line(x, TOP, x, down.end, { colour: "muted", width: width > 12 ? 1.4 : 0.3 });
    if (width > 30)
      this.#surface.text(reel.name, left + width / 2, 10, { colour: "ink", room: width > 200 ? width - 150 : width });
    reel.gammas.forEach((gamma, end) => {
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
    const { reel, left, width } = panel;
    const [place, when] = [(at.x - left) / width, clamp(plan.down.valueAt(at.y), scene.from, latest)];
    const value = along(reel, rowAt(scene, plan.unit === "V" ? reel.volts : reel.amps, when), place);
    this.#pointer.say([
      `${reel.name} at ${quantity(place * reel.length, "m")}, ${clockText(when, scene.until)}`,
      `${plan.unit === "V" ? "v" : "i"} = ${quantity(value, plan.unit, 10 * plan.size)}`,
    ]);
  }
}
