// The lines in the schematic: two wires, coloured between by the voltage, with dots that move as the charge does.

import { make } from "../ui/dom.js";
import { chargePassed, peak, rowAt } from "./film.js";
import { WIRES, placeOf } from "./row.js";
import { probePen } from "./surface.js";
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
    this.top = WIRES.top * row.scale;
    this.bottom = WIRES.bottom * row.scale;
    this.volts = peak(scene, "V");
    this.charges = scene.lines.map((reel) => chargePassed(scene, reel));
    const pace = Math.min(...row.panels.map(({ reel, width }) => width / (reel.delay || scene.until / 10)));
    this.pixelsPerCoulomb = (DRIFT * pace) / Math.max(peak(scene, "A"), 1e-9 * this.volts);
  }

  /** @param {Moment} moment */
  paint({ time, secret }) {
    const { surface, scene, row, top, bottom } = this;
    for (const panel of row.panels) {
      const { reel, left, width } = panel;
      surface.box(left, top, width, bottom - top, "wash");
      surface.context.drawImage(
        tint(reel, rowAt(scene, reel.volts, time), this.volts, this.#slice),
        left,
        top,
        width,
        bottom - top,
      );
      for (const [from, to] of reel.driven) this.#field(left + from * width, (to - from) * width);
      for (const x of [left, left + width]) surface.line(x, top, x, bottom, { colour: "edge" });
      const charge = rowAt(scene, this.charges[panel.index], time);
      this.#wire(panel, top, charge, 1);
      this.#wire(panel, bottom, charge, -1);
      this.#caption(panel, secret);
    }
  }

  /** A pin on the upper wire for each probe, in the colour of its waveform. */
  paintProbes() {
    this.scene.probes.forEach((probe, index) => {
      const x = placeOf(this.row, probe);
      if (x === null) return;
      const [{ colour }, y] = [probePen(index), probe.unit === "V" ? this.top - 13 : this.top + 13];
      this.surface.line(x, this.top, x, y, { colour, width: 2 });
      this.surface.dot(x, y, colour, 4.5);
    });
  }

  /** @param {number} left @param {number} width */
  #field(left, width) {
    const edge = new Path2D();
    edge.roundRect(left, this.top - 8, width, this.bottom - this.top + 14, 4);
    this.surface.stroke(edge, { colour: "probe0", width: 1.5, dashes: [4, 3] });
    this.surface.text("field", left + width / 2, this.top - 16, { colour: "probe0", bold: true });
  }

  /**
   * A dot stands wherever the distance less the charge that has passed is a whole number of spacings. So the dots move with
   * the current, and crowd where the wire is charged.
   * @param {import("./row.js").Panel} panel @param {number} y @param {Float32Array} charge @param {number} sign
   */
  #wire({ reel, left, width }, y, charge, sign) {
    this.surface.line(left, y, left + width, y, { colour: "ink", width: 1.6 * this.row.scale });
    const count = (/** @type {number} */ k) =>
      (reel.places[k] * width - sign * this.pixelsPerCoulomb * charge[k]) / DOT_SPACING + 0.5;
    const dots = new Path2D();
    for (let k = 1; k < charge.length; k++) {
      const [before, after] = [count(k - 1), count(k)];
      for (let whole = Math.floor(before) + 1, most = 8; whole <= after && most > 0; whole++, most--) {
        const x =
          left + width * (reel.places[k - 1] + ((whole - before) / (after - before)) * (reel.places[k] - reel.places[k - 1]));
        dots.moveTo(x, y);
        dots.arc(x, y, 2.7 * Math.max(0.8, this.row.scale), 0, 2 * Math.PI);
      }
    }
    this.surface.fill(dots, "ink");
  }

  /** @param {import("./row.js").Panel} panel @param {boolean} secret Whether its delay would give an answer away. */
  #caption({ reel, left, width }, secret) {
    if (width < 30) return;
    const size = Math.max(10, 13 * this.row.scale);
    const words = [...reel.captions[0].split(", ").slice(0, secret ? 1 : 2), ...reel.captions.slice(1)];
    while (words.length > 1 && this.surface.measure(words.join(" · "), size) > width) words.pop();
    const [x, y] = [left + width / 2, this.bottom + 14 * this.row.scale + 1];
    this.surface.text(reel.name, x, y, { colour: "ink", size, bold: true, room: width });
    this.surface.text(words.join(" · "), x, y + size + 2, { size, room: width });
  }
}
