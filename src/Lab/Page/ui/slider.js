// One param: its name, a field to type in, and a slider.

import { make } from "../common/elements.js";
import { settingText, spanAround, stopsOf } from "./stops.js";

/** @param {string} name */
export const labelOf = (name) =>
  name
    .replace(/_/g, " ")
    .replace(/\bz0\b/i, "Z₀")
    .replace(/^[a-z](?=[a-z]{2})/, (first) => first.toUpperCase());

/**
 * Nobody means 20 seconds or 20 farads, so a bare number that replaces "10 ns" keeps the "ns".
 * @param {string} typed @param {string} before
 */
function completed(typed, before) {
  const unit = /^[\d.]+\s*([fpnuµm][sFH]|[kMG](?:Hz|b\/s))$/.exec(before)?.[1];
  return unit && /^[\d.]+$/.test(typed) && Number(typed) >= 1e-3 && Number(typed) < 1e4 ? `${typed} ${unit}` : typed;
}

export class Slider {
  /** @type {HTMLInputElement} */
  #field = make("input", { type: "text", spellcheck: false, autocomplete: "off", autocapitalize: "off" });
  /** @type {HTMLInputElement} */
  #range = make("input", { type: "range", min: "0" });
  /** @type {Span | null} */ #span = null;
  /** @type {number[]} */ #stops = [];

  /** @param {string} name @param {(text: string) => void} set */
  constructor(name, set, label = labelOf(name)) {
    const field = this.#field;
    const range = this.#range;
    field.id = `value-${name}`;
    range.id = `slider-${name}`;
    range.ariaLabel = label;
    this.element = make("div", { className: "slider" }, make("label", { htmlFor: field.id }, label), field, range);
    field.addEventListener("change", () =>
      set((field.value = field.defaultValue = completed(field.value.trim(), field.defaultValue))),
    );
    range.addEventListener("input", () => {
      const text = settingText(this.#stops[range.valueAsNumber], this.#span?.unit ?? "", field.value);
      this.#write(text);
      set(text);
    });
  }

  /** @param {Param} param @param {Span | null | undefined} given The range that its case asks for. */
  show({ text, value, unit, fault }, given) {
    // Not over what is being typed.
    if (document.activeElement !== this.#field || this.#field.value === this.#field.defaultValue) this.#write(text);
    if (fault && this.#span) return;
    /** @param {Span | null | undefined} span */
    const holds = (span) =>
      span &&
      (value === null ||
        (span.unit === unit &&
          value >= span.from * (1 - 1e-9 * Math.sign(span.from)) &&
          value <= span.to + 1e-9 * Math.abs(span.to)));
    if (!holds(this.#span)) {
      this.#span = holds(given) || value === null ? (given ?? null) : spanAround(value, unit);
      this.#stops = this.#span ? stopsOf(this.#span) : [];
      this.#range.max = String(this.#stops.length - 1);
    }
    const target = value ?? (/^short$/i.test(text) ? 0 : (this.#stops.at(-1) ?? 0));
    const gaps = this.#stops.map((stop) => Math.abs(stop - target));
    this.#range.value = String(gaps.indexOf(Math.min(...gaps)));
    this.#range.hidden = !this.#span;
    this.element.classList.toggle("parked", value === null);
  }

  /** @param {boolean} isWrong */
  mark(isWrong) {
    this.#field.ariaInvalid = String(isWrong);
  }

  /** @param {string} text */
  #write(text) {
    this.#field.title = this.#range.ariaValueText = text;
    this.#field.value = this.#field.defaultValue = text.replace(/ohm\b/g, "Ω").replace(/\blambda\b/, "λ");
  }
}
