// A result that is kept, to compare the next with it.

import { Runner } from "../engine/runner.js";
import { say } from "../common/elements.js";
import { byId, toast } from "./dom.js";
import { labelOf } from "./slider.js";

export class Pin {
  /** @type {State | undefined} */ state;
  /** @type {Scene | null} */ scene = null;
  /** @type {Param[]} */ #params = [];
  #runner = new Runner(0);
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * @param {State} [state] With none, nothing is pinned.
   * @param {{scene: Scene, params: Param[]}} [known] Its result, where that is on the page already.
   */
  async hold(state, known) {
    [this.state, this.scene, this.#params] = [state, known?.scene ?? null, known?.params ?? []];
    byId("pin").ariaPressed = String(Boolean(state));
    this.#changed();
    if (!state || known?.scene.final) return this.#runner.cancel();
    for (const job of known ? ["run"] : ["preview", "run"]) {
      if (this.state !== state) return;
      await this.#runner.run(job, state, (reply) => {
        if (this.state !== state || reply.kind === "progress") return;
        if (reply.kind === "setup") this.#params = reply.params;
        if (reply.kind === "scene") this.scene = reply;
        if (reply.kind === "fault") toast(`The pinned case cannot be run. ${reply.message}`);
        this.#changed();
      });
    }
  }

  /** Says how the pinned case differs. @param {State} state @param {Param[]} params */
  describe(state, params) {
    const pinned = this.state;
    const parts = [
      ...Object.values(pinned?.bench ?? {}).filter((choice) => !Object.values(state.bench ?? {}).includes(choice)),
      ...this.#params
        .filter(({ name, text }) => params.find((param) => param.name === name)?.text !== text)
        .map(({ name, text }) => `${labelOf(name)} ${text}`),
    ];
    const differences = parts.join(", ") || (pinned?.text === state.text ? "" : "the case as it was");
    say(
      byId("pin-note"),
      !pinned ? "" : differences ? `Pinned, and drawn dotted: ${differences}.` : "Pinned. Now change something.",
    );
  }
}
