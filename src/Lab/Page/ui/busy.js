// The progress bar and its Cancel button. They appear only for work that takes a while.

import { byId } from "./dom.js";

const GRACE_MS = 900;

/** @typedef {{progress(done: number): void, end(): void}} Task */

export class Busy {
  /** @type {Set<{label: string, cancel: () => void, done: number, isSlow: boolean}>} */ #tasks = new Set();

  constructor() {
    byId("cancel").addEventListener("click", () => [...this.#tasks].forEach((task) => task.cancel()));
  }

  /** @param {string} label @param {() => void} cancel @returns {Task} */
  begin(label, cancel) {
    const task = { label, cancel, done: 0, isSlow: false };
    this.#tasks.add(task);
    setTimeout(() => this.#show(Object.assign(task, { isSlow: true })), GRACE_MS);
    return {
      progress: (done) => this.#show(Object.assign(task, { done })),
      end: () => this.#show(this.#tasks.delete(task) ? task : null),
    };
  }

  /** @param {{isSlow: boolean} | null} changed */
  #show(changed) {
    if (!changed?.isSlow) return;
    const task = [...this.#tasks].findLast((each) => each.isSlow);
    const bar = byId("progress", "progress");
    byId("busy").hidden = !task;
    if (!task) return;
    bar.labels[0].textContent = task.label;
    // Planning a run, and measuring it afterwards, take a time that is not known ahead.
    if (task.done > 0 && task.done < 1) bar.value = task.done;
    else bar.removeAttribute("value");
  }
}
