// The case as text, with its lines numbered and a fault marked at its line.

import { say } from "../common/elements.js";
import { byId } from "./dom.js";

const REST_MS = 350;

export class Editor {
  #area = byId("source", "textarea");
  #badLine = 0;
  #timer = 0;

  /** @param {(text: string) => void} edited */
  constructor(edited) {
    byId("edit").addEventListener("click", () => {
      this.open(byId("editor").hidden);
      if (this.isOpen) this.#area.focus();
    });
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
    if (this.#badLine && document.activeElement !== this.#area) this.#area.scrollTop = this.#lineHeight * (this.#badLine - 6);
    this.#align();
  }

  get #lineHeight() {
    return parseFloat(getComputedStyle(this.#area).lineHeight);
  }

  // Only the numbers in view are written, since a case may have very many lines.
  #align() {
    const { scrollTop, clientHeight, value } = this.#area;
    const [height, band, gutter] = [this.#lineHeight, byId("bad-line"), byId("gutter")];
    const first = Math.floor(scrollTop / height);
    const count = Math.min(value.split("\n").length - first, Math.ceil(clientHeight / height) + 1);
    gutter.textContent = Array.from({ length: count }, (_, row) => first + row + 1).join("\n");
    gutter.style.top = `${first * height - scrollTop}px`;
    band.hidden = this.#badLine === 0;
    band.style.top = `${parseFloat(getComputedStyle(this.#area).paddingTop) + (this.#badLine - 1) * height - scrollTop}px`;
  }
}

/** @param {Fault} fault @param {string} name */
export function describe({ message, file, line, column }, name) {
  const place = [file !== name && file, line && `${file === name ? "Line" : "line"} ${line}`, column && `column ${column}`];
  return [place.filter(Boolean).join(", "), message].filter(Boolean).join(": ");
}
