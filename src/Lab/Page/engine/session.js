// Turns each change into results: first a quick preview, and once the hand is still, the full run and its measurements.
// They have a worker each, so that a long run never makes a slider wait.

import { firstPicture } from "./first.js";
import { quick } from "./quick.js";
import { Runner } from "./runner.js";

const STILL_MS = 35;

/**
 * @typedef {object} Listener
 * @property {(reply: Reply, state: State) => void} hear
 * @property {(status: Status) => void} status
 */

export class Session {
  #full = new Runner(1200);
  #listener;

  // Changes are numbered, and nothing is shown of one that is older than the floor.
  #latest = 0;
  #floor = 0;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /**
   * @param {State} state
   * @param {{fresh: boolean, cards: () => string[]}} wishes Whether it is another case altogether, and the jobs that follow.
   */
  async simulate(state, { fresh, cards }) {
    const number = ++this.#latest;
    if (fresh) this.#floor = number;
    let failed = false;
    /** @param {Reply} reply */
    const hear = (reply) => {
      // While a slider moves, every preview is already out of date, but it is still newer than the picture.
      const isNews = reply.kind === "scene" && !reply.final && number >= this.#floor;
      if (number !== this.#latest && !isNews) return;
      this.#floor = number;
      failed ||= reply.kind === "fault";
      this.#listener.hear(reply, state);
    };
    const goesOn = () => number === this.#latest && !failed;

    this.#listener.status("preview");
    let [isAnswered, isFinal] = [false, false];
    if (number === 1) firstPicture(state).then((replies) => isAnswered || replies.forEach(hear));
    const preview = quick.run("preview", state, (reply) => {
      isAnswered = true;
      this.#full.wake();
      if (!isFinal || reply.kind !== "scene") hear(reply);
    });

    // A case's controls come with its preview. Once they are there, the full run need not wait for that.
    await (fresh ? preview : new Promise((resume) => setTimeout(resume, STILL_MS)));
    if (goesOn()) {
      await this.#full.run("run", state, (reply) => {
        isFinal ||= reply.kind === "scene";
        hear(reply);
      });
    }
    await preview;
    for (const job of goesOn() ? cards() : []) {
      // A case that a measurement refuses has still run.
      /** @param {Reply} reply @returns {Reply} */
      const named = (reply) =>
        reply.kind === "card"
          ? { ...reply, job }
          : reply.kind === "fault" && job !== "steady"
            ? { kind: "card", job, blocks: [{ text: reply.message }] }
            : reply;
      if (goesOn()) await this.#full.run(job, state, (reply) => hear(named(reply)));
    }
    if (number !== this.#latest) return;
    if (failed) this.#full.cancel();
    this.#listener.status(failed ? "fault" : "done");
  }

  cancel() {
    this.#floor = ++this.#latest;
    quick.cancel();
    this.#full.cancel();
    this.#listener.status("cancelled");
  }
}
