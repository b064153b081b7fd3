// Turns each change into results: first a quick preview, and once the hand is still, the full run and its measurements.
// They have a worker each, so that a long run never makes a slider wait.

import { quick } from "./quick.js";
import { Runner } from "./runner.js";

const STILL_MS = 140;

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
   * @param {{fresh: boolean, tdr: () => boolean}} wishes Whether it is another case altogether, and is to be measured by TDR.
   */
  async simulate(state, { fresh, tdr }) {
    const number = ++this.#latest;
    if (fresh) this.#floor = number;
    let failed = false;
    let sine = false;
    /** @param {Reply} reply */
    const hear = (reply) => {
      // While a slider moves, every preview is already out of date, but it is still newer than the picture.
      const isNews = reply.kind === "scene" && !reply.final && number >= this.#floor;
      if (number !== this.#latest && !isNews) return;
      this.#floor = number;
      failed ||= reply.kind === "fault";
      sine ||= reply.kind === "scene" && reply.period !== null;
      this.#listener.hear(reply, state);
    };
    const goesOn = () => number === this.#latest && !failed;

    this.#listener.status("preview");
    await quick.run("preview", state, hear);
    this.#full.wake();
    await new Promise((resume) => setTimeout(resume, fresh ? 0 : STILL_MS));
    if (goesOn()) await this.#full.run("run", state, hear);
    if (goesOn() && sine) await this.#full.run("steady", state, hear);
    if (goesOn() && tdr()) {
      // A case that the reflectometer refuses has still run.
      await this.#full.run("tdr", state, (reply) =>
        hear(reply.kind === "fault" ? { kind: "tdr", heading: reply.message, table: null, plot: null } : reply),
      );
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
