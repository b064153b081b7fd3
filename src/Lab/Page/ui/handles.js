// Real buttons over the schematic: one on each part, a + on each node, and a grip at the end of each line.

import { make } from "../common/elements.js";
import { clamp, quantity } from "../common/numbers.js";
import { byId } from "./dom.js";

/** @typedef {{part(name: string): void, node(name: string, button: HTMLElement): void, stretch(name: string, factor: number): void}} Listener */

export class Handles {
  /** @type {Map<string, HTMLButtonElement>} They outlive a picture, so that the keyboard keeps its place. */ #buttons =
    new Map();
  /** @type {string | undefined} */ #chosen;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** @param {Scene} scene @param {import("../draw/row.js").Row} row */
  show({ editable, symbols, joints, lines }, { scale, margin }) {
    /** @type {[string, HTMLButtonElement, Box][]} */
    const wanted = [];
    /** @param {string} kind @param {string} name @param {string} label @param {Box} box */
    const want = (kind, name, label, box) => {
      const key = `${kind} ${name} ${wanted.filter(([, other]) => other.className === kind && other.name === name).length}`;
      const button =
        this.#buttons.get(key) ?? make("button", { type: "button", className: kind, name }, kind === "add" ? "+" : "");
      wanted.push([key, Object.assign(button, { ariaLabel: label, title: label }), box]);
      return button;
    };
    for (const { name, box } of editable ? [...lines, ...symbols] : [])
      want("part", name, `Change ${name}`, box).onclick = () => this.#listener.part(name);
    for (const line of editable ? lines : []) {
      const { left, top, width, height } = line.box;
      const grip = want("grip", line.name, `Length of ${line.name}: drag, or use the arrow keys`, {
        left: left + width - 6,
        top: top + 0.6 * height,
        width: 0,
        height: 0,
      });
      this.#pull(grip, line, scale * width);
    }
    for (const { name, x, y } of editable ? joints : []) {
      const before = lines.findLast(({ box }) => box.top === y && box.left < x)?.name;
      const place = name.startsWith("#") ? (before ? `after ${before}` : "at the start") : `at ${name}`;
      const plus = want("add", name, `Add a part ${place}`, { left: x, top: y, width: 0, height: 0 });
      plus.onclick = () => this.#listener.node(name, plus);
    }

    // From left to right, as the Tab key should go.
    wanted.sort(([, , one], [, , other]) => one.left - other.left);
    const [layer, focused] = [byId("handles"), document.activeElement];
    if (wanted.some(([, button], k) => layer.children[k] !== button) || layer.children.length !== wanted.length) {
      layer.replaceChildren(...wanted.map(([, button]) => button));
      if (focused instanceof HTMLElement && layer.contains(focused)) focused.focus({ preventScroll: true });
    }
    for (const [, { style }, { left, top, width, height }] of wanted) {
      Object.assign(style, { left: `${margin + scale * left}px`, top: `${scale * top}px` });
      if (width) Object.assign(style, { width: `${scale * width}px`, height: `${scale * height}px` });
    }
    this.#buttons = new Map(wanted.map(([key, button]) => [key, button]));
    byId("hint").hidden = !editable;
    this.choose(this.#chosen);
  }

  /** @param {string | undefined} part */
  choose(part) {
    this.#chosen = part;
    for (const button of this.#buttons.values())
      if (button.className === "part") button.ariaPressed = String(button.name === part);
  }

  /** Gives the keyboard back to the schematic. @param {string | undefined} part */
  focus(part) {
    const all = [...this.#buttons.values()];
    (all.find((button) => button.className === "part" && button.name === part) ?? all[0])?.focus({ preventScroll: true });
  }

  /**
   * The picture is fitted to the page anew, so the length changes when the grip is let go.
   * @param {HTMLButtonElement} grip @param {LineSnapshots} line @param {number} pixels
   */
  #pull(grip, { name, length }, pixels) {
    grip.onkeydown = (event) => {
      const factor = { ArrowRight: 1.1, ArrowUp: 1.1, ArrowLeft: 1 / 1.1, ArrowDown: 1 / 1.1 }[event.key];
      if (!factor) return;
      event.preventDefault();
      this.#listener.stretch(name, factor);
    };
    grip.onpointerdown = ({ clientX: from, pointerId }) => {
      let factor = 1;
      grip.setPointerCapture(pointerId);
      grip.onpointermove = ({ clientX }) => {
        // To the right there is little room, so each pixel counts for more.
        const way = (clientX - from) / pixels;
        factor = clamp(way < 0 ? 1 + way : 1 + (way * pixels) / Math.min(pixels, 80), 0.05, 20);
        grip.style.marginLeft = `${Math.max(clientX - from, -0.95 * pixels)}px`;
        grip.dataset.length = quantity(Number((factor * length).toPrecision(2)), "m");
      };
      grip.onpointerup = grip.onpointercancel = ({ type }) => {
        [grip.onpointermove, grip.onpointerup, grip.onpointercancel, grip.style.marginLeft] = [null, null, null, ""];
        delete grip.dataset.length;
        if (type !== "pointerup") return;
        if (Math.abs(factor - 1) > 0.02) this.#listener.stretch(name, factor);
        else this.#listener.part(name);
      };
    };
  }
}
