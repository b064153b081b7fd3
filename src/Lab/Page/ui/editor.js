// The case as text, with its lines numbered and a fault marked at its line.

import { make, say } from "../common/elements.js";
import { byId } from "./dom.js";

const REST_MS = 350,
  MOST_NUMBERED = 5000;

export class Editor {
  #area = byId("source", "textarea");
  #badLine = 0;
  #timer = 0;
  /** @type {string | null} */ #copied = null;

  /** @param {(text: string) => void} edited */
  constructor(edited) {
    byId("edit").addEventListener("click", () => {
      this.open(byId("editor").hidden);
      if (this.isOpen) this.#area.focus();
    });
    new ResizeObserver(() => this.#align()).observe(this.#area);
    this.#area.addEventListener("scroll", () => this.#align());
    this.#area.addEventListener("input", () => {
      this.#align();
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => {
        this.#timer = 0;
        edited(this.#area.value);
      }, REST_MS);
    });
  }

  get isOpen() {
    return !byId("editor").hidden;
  }

  open(wanted = true) {
    byId("editor").hidden = !wanted;
    byId("edit").ariaExpanded = String(wanted);
    document.body.classList.toggle("editing", wanted);
    this.#align();
  }

  /** For another case altogether. @param {State} state */
  load({ name, text }) {
    clearTimeout(this.#timer);
    this.#timer = 0;
    byId("file-name").textContent = name;
    this.show(text);
  }

  /** Unless the visitor is typing. @param {string} text */
  show(text) {
    if (this.#timer || this.#area.value === text) return;
    this.#area.value = text;
    this.#align();
  }

  /** @param {Fault | null} fault @param {string} name Of the case; the fault may be in a file that it names. */
  blame(fault, name) {
    this.#badLine = fault?.file === name ? (fault.line ?? 0) : 0;
    say(byId("source-fault"), fault ? describe(fault, name) : "");
    this.#area.ariaInvalid = String(fault !== null);
    this.#align();
    const bad = document.getElementById("bad-line");
    if (bad && document.activeElement !== this.#area) this.#area.scrollTop = bad.offsetTop - 100;
  }

  // Long lines wrap, so an unseen copy of the text lies beneath it, and carries the numbers and the mark.
  #align() {
    const [{ value, clientWidth, scrollTop }, gutter] = [this.#area, byId("gutter")];
    if (!this.isOpen) return;
    if (value !== this.#copied)
      gutter.replaceChildren(...value.split("\n", MOST_NUMBERED).map((line) => make("div", {}, line)));
    this.#copied = value;
    gutter.querySelector("#bad-line")?.removeAttribute("id");
    gutter.children[this.#badLine - 1]?.setAttribute("id", "bad-line");
    Object.assign(gutter.style, { width: `${clientWidth}px`, top: `${-scrollTop}px` });
  }
}

/** @param {Fault} fault @param {string} name */
export function describe({ message, file, line, column }, name) {
  const place = [file !== name && file, line && `${file === name ? "Line" : "line"} ${line}`, column && `column ${column}`];
  return [place.filter(Boolean).join(", "), message].filter(Boolean).join(": ");
}
