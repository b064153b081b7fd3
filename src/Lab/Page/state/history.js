// Undo and redo, of whatever changes the case.

import { byId } from "../ui/dom.js";

const MOST = 200;

/** In milliseconds. Changes of one kind that follow so closely, as those of a slider do, are undone together. */
const TOGETHER = 800;

export class History {
  /** @type {State[]} */ #past = [];
  /** @type {State[]} */ #future = [];
  #last = { kind: "", at: 0 };

  /** @param {() => State} state @param {(state: State) => void} restore */
  constructor(state, restore) {
    /** @param {boolean} isUndo */
    const step = (isUndo) => {
      const [from, to] = isUndo ? [this.#past, this.#future] : [this.#future, this.#past];
      const next = from.pop();
      if (!next) return;
      to.push(state());
      this.#show("");
      restore(next);
    };
    byId("undo").addEventListener("click", () => step(true));
    byId("redo").addEventListener("click", () => step(false));
    addEventListener("keydown", (event) => {
      const { key, target } = event;
      // A field that is being typed in has an undo of its own.
      const isTyping =
        target instanceof HTMLTextAreaElement ||
        (target instanceof HTMLInputElement && target.value !== target.defaultValue && target.type === "text");
      if (!(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(key) || isTyping) return;
      event.preventDefault();
      step(key.toLowerCase() === "z" && !event.shiftKey);
    });
  }

  /** @param {State} before @param {string} kind Empty for one that stands alone. */
  note(before, kind) {
    if (!kind || kind !== this.#last.kind || performance.now() - this.#last.at > TOGETHER) this.#past.push(before);
    [this.#past, this.#future] = [this.#past.slice(-MOST), []];
    this.#show(kind);
  }

  /** @param {string} kind */
  #show(kind) {
    this.#last = { kind, at: performance.now() };
    byId("undo", "button").disabled = this.#past.length === 0;
    byId("redo", "button").disabled = this.#future.length === 0;
  }
}
