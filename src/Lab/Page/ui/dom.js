// Makes and finds elements. Text only ever goes in as text.

/**
 * @template {keyof HTMLElementTagNameMap} [Tag="div"]
 * @param {string} id
 * @param {Tag} [tag] What it must be, where that matters.
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function byId(id, tag) {
  const element = document.getElementById(id);
  if (!element || (tag && element.localName !== tag)) throw new Error(`The page has no ${tag ?? "element"} named ${id}.`);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {string} label @param {() => void} onclick */
export const button = (label, onclick) => make("button", { type: "button", onclick }, label);

/** Shows some text in an element, or hides the element if there is none. @param {HTMLElement} element @param {string} text */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = text === "";
}

/** With true minus signs, and each number kept on one line with its unit. @param {string} text */
const typeset = (text) =>
  text
    .replace(/(^|\s)-(?=\d)/g, "$1−")
    .replace(/ - /g, "\u00a0−\u00a0")
    .replace(/\s=\s/g, "\u00a0=\u00a0")
    .replace(/(\d)\s(?=(?:[pnµmkMG]?(?:V|A|W|Ω|F|H|Hz|s|m)|cm|dB|λ)(?![a-z]))/g, "$1\u00a0");

/** Blank lines part them. @param {string | null} text */
export const paragraphs = (text) =>
  (text ?? "")
    .split(/\n\s*\n/)
    .filter((part) => part.trim())
    .map((part) => make("p", {}, typeset(part)));

/** A figure that the library drew, in which it has escaped all text. @param {string} svg */
export const picture = (svg) =>
  /** @type {SVGSVGElement} */ (
    document.importNode(/** @type {Element} */ (new DOMParser().parseFromString(svg, "image/svg+xml").documentElement), true)
  );

/** @param {Table} table */
export function tableOf({ header, rows, labels }) {
  /** @param {string[]} cells @param {boolean} isHead */
  const row = (cells, isHead) =>
    make(
      "tr",
      {},
      ...cells.map((text, column) =>
        make(isHead || column === 0 ? "th" : "td", { className: column < labels ? "label" : "" }, text),
      ),
    );
  return make(
    "table",
    {},
    make("thead", {}, row(header, true)),
    make("tbody", {}, ...rows.map((cells) => row(cells, false))),
  );
}

let toastTimer = 0;

/** A word that goes away by itself. @param {string} text */
export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (byId("toast").textContent = ""), 3000 + 60 * text.length);
}

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
