// Follows the pointer over one picture, and shows a readout beside it.

import { showTip } from "../common/tip.js";

/** @typedef {{x: number, y: number}} Point In pixels from the picture's corner. */

export class Pointer {
  /** @type {Point | null} */ at = null;
  #canvas;
  #moved;

  /** @param {HTMLCanvasElement} canvas @param {() => void} moved @param {(at: Point) => void} [dragged] */
  constructor(canvas, moved, dragged) {
    this.#canvas = canvas;
    this.#moved = moved;
    /** @param {MouseEvent} event */
    const follow = (event) => {
      const { left, top } = canvas.getBoundingClientRect();
      const at = { x: event.clientX - left, y: event.clientY - top };
      // A finger that has only just landed may be about to scroll the page.
      const isFinger = event instanceof PointerEvent && event.pointerType === "touch";
      const isSideways =
        event.type === "pointermove" && Math.abs(at.x - (this.at?.x ?? at.x)) > Math.abs(at.y - (this.at?.y ?? at.y));
      if (event.type === "click" || (event.buttons === 1 && (!isFinger || isSideways))) dragged?.(at);
      this.moveTo(at);
    };
    for (const type of /** @type {const} */ (["pointerdown", "pointermove", "click"])) canvas.addEventListener(type, follow);
    canvas.addEventListener("pointerleave", () => this.moveTo(null));
    // Scrolling takes the picture from under a mouse, but not from under the keyboard.
    addEventListener("scroll", () => this.at && this.moveTo(canvas.matches(":focus-visible") ? this.at : null));
    addEventListener("pointerdown", ({ target }) => target !== canvas && this.at && this.moveTo(null));
  }

  /** @param {Point | null} at */
  moveTo(at) {
    this.at = at;
    this.#moved();
  }

  /** @param {string[]} lines With none, the readout goes. */
  say(lines) {
    const { left, top } = this.#canvas.getBoundingClientRect();
    showTip(this, this.at ? lines : [], left + (this.at?.x ?? 0), top + (this.at?.y ?? 0));
  }
}
