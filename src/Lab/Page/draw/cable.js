// The lines in the schematic: coloured between their wires by the voltage, with dots that move as the charge does.

import { make } from "../common/elements.js";
import { chargePassed, peak, rowAt } from "./snapshots.js";
import { turned } from "./row.js";
import { tint } from "./tint.js";

/** In pixels, with no charge on the line. */
const DOT_SPACING = 15;

/** The dots' greatest speed, as a share of the wave's. Real charges move far more slowly. */
const DRIFT = 0.35;

export class Cable {
  #slice = make("canvas");

  /** @param {import("./surface.js").Surface} surface @param {Scene} scene @param {import("./row.js").Row} row */
  constructor(surface, scene, row) {
    this.surface = surface;
    this.scene = scene;
    this.row = row;
    this.volts = peak(scene, "V");
    this.charges = scene.lines.map((line) => chargePassed(scene, line));
    const pace = Math.min(...row.pictures.map(({ line, width }) => width / (line.delay || scene.until / 10)));
    this.pixelsPerCoulomb = (DRIFT * pace) / Math.max(peak(scene, "A"), 1e-9 * this.volts);
  }

  /** @param {Moment} moment */
  paint({ time, secret }) {
    const { surface, scene, row } = this;
    for (const [index, panel] of row.pictures.entries()) {
      const { line, left, width, top, bottom } = panel;
      surface.box(left, top, width, bottom - top, "wash");
      surface.context.drawImage(
        tint(line, rowAt(scene, line.volts, time), this.volts, this.#slice),
        left,
        top,
        width,
        bottom - top,
      );
      for (const [from, to] of line.driven)
        this.#field(left + width * Math.min(turned(line, from), turned(line, to)), (to - from) * width, top, bottom);
      for (const x of [left, left + width]) surface.line(x, top, x, bottom, { colour: "edge" });
      const charge = rowAt(scene, this.charges[index], time);
      this.#wire(panel, top, charge, 1);
      this.#wire(panel, bottom, charge, -1);
      this.#caption(panel, bottom, secret);
    }
  }

  /** @param {number} left @param {number} width @param {number} top @param {number} bottom */
  #field(left, width, top, bottom) {
    const edge = new Path2D();
    edge.roundRect(left, top - 8, width, bottom - top + 14, 4);
    this.surface.stroke(edge, { colour: "probe0", width: 1.5, dashes: [4, 3] });
    this.surface.text("field", left + width / 2, top - 16, { colour: "probe0", bold: true });
  }

  /**
   * A dot stands wherever the distance less the charge that has passed is a whole number of spacings. So the dots move with
   * the current, and crowd where the wire is charged.
   * @param {import("./row.js").Panel} panel @param {number} y @param {Float32Array} charge @param {number} sign
   */
  #wire({ line, left, width }, y, charge, sign) {
    const count = (/** @type {number} */ k) =>
      (line.places[k] * width - sign * this.pixelsPerCoulomb * charge[k]) / DOT_SPACING + 0.5;
    const dots = new Path2D();
    for (let k = 1; k < charge.length; k++) {
      const [before, after] = [count(k - 1), count(k)];
      for (let whole = Math.floor(before) + 1, most = 8; whole <= after && most > 0; whole++, most--) {
        const x =
          left + width * (line.places[k - 1] + ((whole - before) / (after - before)) * (line.places[k] - line.places[k - 1]));
        dots.moveTo(x, y);
        dots.arc(x, y, 2.7 * Math.max(0.8, this.row.scale), 0, 2 * Math.PI);
      }
    }
    this.surface.fill(dots, "ink");
  }

  /**
   * @param {import("./row.js").Panel} panel @param {number} bottom
   * @param {boolean} secret Whether its delay would give an answer away.
   */
  #caption({ line, left, width }, bottom, secret) {
    if (width < 30) return;
    const size = Math.max(10, 13 * this.row.scale);
    const words = [...line.captions[0].split(", ").slice(0, secret ? 1 : 2), ...line.captions.slice(1)];
    while (words.length > 1 && this.surface.measure(words.join(" · "), size) > width) words.pop();
    const [x, y] = [left + width / 2, bottom + 13 * this.row.scale + 1];
    const name = line.reversed ? `${line.name} ←` : line.name;
    this.surface.text(name, x, y, { colour: "ink", size, bold: true, room: width - 44 * this.row.scale });
    this.surface.text(words.join(" · "), x, y + size + 2, { size, room: width });
  }
}
