// Keeps the moving pictures on one scene and one time. Each is prepared when the scene changes, and painted when the time does.

import { make } from "../common/elements.js";
import { byId } from "../ui/dom.js";
import { ProbeTable } from "../ui/probes.js";
import { followTheme } from "../ui/theme.js";
import { Bounce } from "./bounce.js";
import { Scope } from "./scope.js";
import { Stage } from "./stage.js";
import { forgetColours } from "./surface.js";

export class Display {
  #isPrepared = false;
  #isDue = false;
  #moment;
  #views;
  #table;

  /**
   * @param {() => Omit<Moment, "path"> | null} moment
   * @param {{seek(time: number): void, probe(label: string): void, unprobe(label: string): void,
   *   laidOut(scene: Scene, row: import("./row.js").Row): void}} listener
   */
  constructor(moment, { seek, probe, unprobe, laidOut }) {
    this.#moment = moment;
    const listener = { seek, probe, laidOut, resized: () => this.refresh(), pointed: () => this.repaint() };
    this.#views = [new Stage(listener), new Bounce(listener), new Scope(listener)];
    this.#table = new ProbeTable(unprobe);
    byId("path").addEventListener("change", () => this.refresh());
    followTheme(() => {
      forgetColours();
      this.refresh();
    });
  }

  /** After a change to anything but the time. */
  refresh() {
    this.#isPrepared = false;
    this.repaint();
  }

  /** However often it is called, it paints once, as soon as the caller has finished. */
  repaint() {
    if (!this.#isDue) queueMicrotask(() => this.#paint());
    this.#isDue = true;
  }

  #paint() {
    this.#isDue = false;
    const [shown, list] = [this.#moment(), byId("path", "select")];
    if (!shown) return;
    const { paths } = shown.scene;
    const moment = { ...shown, path: paths.find(({ name }) => name === list.value) ?? paths[0] };
    if (!this.#isPrepared) {
      const { scene, steady, pinned, secret } = moment;
      byId("loading").hidden = true;
      list.replaceChildren(
        ...paths.map(({ name }) => make("option", { value: name, selected: name === moment.path?.name }, name)),
      );
      byId("paths").hidden = paths.length < 2;
      byId("bounce-card").hidden = byId("key").hidden = paths.length === 0;
      const keyed = { envelope: scene.period, theory: !secret && steady?.lines.length, pinned, waiting: secret };
      for (const [name, isShown] of Object.entries(keyed))
        byId("key").querySelector(`.${name}`)?.toggleAttribute("hidden", !isShown);
      for (const view of this.#views) view.prepare(moment);
      this.#table.show(moment);
      this.#isPrepared = true;
    }
    for (const view of this.#views) view.paint(moment);
    this.#table.tick(moment.time);
  }
}
