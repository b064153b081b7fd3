// A canvas in CSS pixels and the page's colours, with the few strokes that every picture needs.

import { make } from "../common/elements.js";

/** @typedef {{colour: string, width?: number, dashes?: number[], alpha?: number}} Pen A colour is a name from theme.css. */

/** @type {Map<string, string>} */
const colours = new Map();

export const forgetColours = () => colours.clear();

/** As rgb(r, g, b). @param {string} name */
export function colourOf(name) {
  if (!colours.has(name)) {
    const sample = document.body.appendChild(make("i"));
    sample.style.color = `var(--${name})`;
    colours.set(name, getComputedStyle(sample).color);
    sample.remove();
  }
  return colours.get(name) ?? "";
}

/** @param {number} index @returns {Pen} */
export const probePen = (index) => ({ colour: `probe${index % 6}`, width: 2.2, dashes: index < 6 ? [] : [7, 4] });

export class Surface {
  width = 0;
  height = 0;
  #family = getComputedStyle(document.body).fontFamily;

  /** @param {HTMLCanvasElement} canvas @param {() => void} resized */
  constructor(canvas, resized) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    new ResizeObserver(() => requestAnimationFrame(() => this.fit() && resized())).observe(canvas);
  }

  /** @returns {boolean} Whether the canvas has changed its size. */
  fit() {
    const before = [this.width, this.height];
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    return this.width !== before[0] || this.height !== before[1];
  }

  /** @returns {boolean} False if it is not on the page, and there is nothing to draw on. */
  clear() {
    const { canvas, context } = this;
    const [across, down] = [Math.round(this.width * devicePixelRatio), Math.round(this.height * devicePixelRatio)];
    if (across === 0) return false;
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    context.setTransform(across / this.width, 0, 0, down / this.height, 0, 0);
    context.clearRect(0, 0, this.width, this.height);
    context.lineJoin = "round";
    return true;
  }

  /** @param {Path2D} path @param {Pen} pen */
  stroke(path, { colour, width = 1, dashes = [], alpha = 1 }) {
    Object.assign(this.context, { strokeStyle: colourOf(colour), lineWidth: width, globalAlpha: alpha });
    this.context.setLineDash(dashes);
    this.context.stroke(path);
  }

  /** @param {Path2D} path @param {string} colour */
  fill(path, colour, alpha = 1) {
    Object.assign(this.context, { fillStyle: colourOf(colour), globalAlpha: alpha });
    this.context.fill(path);
  }

  /** @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 @param {Pen} pen */
  line(x1, y1, x2, y2, pen) {
    this.stroke(new Path2D(`M${x1} ${y1}L${x2} ${y2}`), pen);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {string} colour */
  box(x, y, width, height, colour, alpha = 1) {
    Object.assign(this.context, { fillStyle: colourOf(colour), globalAlpha: alpha });
    this.context.fillRect(x, y, width, height);
  }

  /** With a rim that sets it off from a curve. @param {number} x @param {number} y @param {string} colour */
  dot(x, y, colour, radius = 4) {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    this.stroke(path, { colour: "paper", width: 2.5 });
    this.fill(path, colour);
  }

  /**
   * Level rules with their values at the left.
   * @param {import("../common/axis.js").Axis} axis @param {number} left @param {number} right
   */
  rule(axis, left, right) {
    for (const tick of axis.ticks) {
      const y = Math.round(axis.at(tick)) + 0.5;
      this.line(left, y, right, y, { colour: tick === 0 ? "edge" : "rule" });
      this.text(axis.label(tick), left - 7, y, { align: "right", size: 11 });
    }
  }

  /** @param {string} text */
  measure(text, size = 12, bold = false) {
    this.context.font = `${bold ? 650 : 400} ${size}px ${this.#family}`;
    return this.context.measureText(text).width;
  }

  /**
   * @param {string} text @param {number} x @param {number} y Its middle.
   * @param {{colour?: string, align?: CanvasTextAlign, size?: number, bold?: boolean, halo?: boolean, room?: number}} style
   */
  text(text, x, y, { colour = "muted", align = "center", size = 12, bold = false, halo = false, room = Infinity } = {}) {
    const { context } = this;
    let shown = text;
    for (let length = Math.min(text.length, 80); this.measure(shown, size, bold) > room && length > 0;)
      shown = `${text.slice(0, --length)}…`;
    if (halo) {
      const [plate, width] = [new Path2D(), this.measure(shown, size, bold) + 7];
      plate.roundRect(x - width / 2, y - size / 2 - 2, width, size + 2, 4);
      this.fill(plate, "paper");
    }
    Object.assign(context, { textAlign: align, textBaseline: "middle", globalAlpha: 1, fillStyle: colourOf(colour) });
    context.fillText(shown, x, y);
  }

  /**
   * Draws within a rectangle.
   * @param {number} x
   * @param {number} y
   * @param {number} width
   * @param {number} height
   * @param {() => void} draw
   */
  within(x, y, width, height, draw) {
    const edge = new Path2D();
    edge.rect(x, y, width, height);
    this.context.save();
    this.context.clip(edge);
    draw();
    this.context.restore();
  }
}
