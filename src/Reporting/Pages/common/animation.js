// Plays the waves of a report in their plot.

import { unpack } from "./curves.js";
import { button, make } from "./elements.js";
import { clockText } from "./numbers.js";

const FRAMES_PER_SECOND = 20;

/**
 * @param {import("./plot.js").Plot} plot @param {PlotContent} content @param {Frames} frames
 * @returns {(frame: number, remark: string) => void} What shows one frame in the plot.
 */
export function projector(plot, content, frames) {
  const metres = new Float64Array(unpack(frames.metres));
  const waves = [frames.forward, frames.backward].map((text) =>
    Float32Array.from(new Int16Array(unpack(text)), (n) => n * frames.unit),
  );
  return (frame, remark) => {
    const [forward, backward] = waves.map((all) => all.subarray(frame * metres.length, (frame + 1) * metres.length));
    const rows = [forward.map((volts, k) => volts + backward[k]), forward, backward];
    plot.show({ ...content, curves: content.curves.map((curve, k) => ({ ...curve, times: metres, values: rows[k] })), remark });
  };
}

/**
 * @param {ReturnType<typeof projector>[]} projectors Those that move together.
 * @param {Frames} frames @returns {HTMLElement} The controls.
 */
export function animate(projectors, frames) {
  const clock = new Float64Array(unpack(frames.times));
  const last = clock.length - 1;
  const slider = make("input", { type: "range", min: "0", max: String(last), ariaLabel: "Time" });
  let request = 0;

  /** @param {number} frame */
  function show(frame) {
    slider.value = String(frame);
    slider.ariaValueText = clockText(clock[frame], clock[last], clock[last] - clock[0]);
    for (const project of projectors) project(frame, `t = ${slider.ariaValueText}`);
  }

  function pause() {
    cancelAnimationFrame(request);
    [request, toggle.textContent] = [0, "Play"];
  }

  /** @param {number} first */
  function play(first) {
    const started = performance.now();
    const advance = () => {
      const frame = Math.min(last, first + Math.floor(((performance.now() - started) * FRAMES_PER_SECOND) / 1000));
      if (frame !== slider.valueAsNumber) show(frame);
      request = requestAnimationFrame(advance);
      if (frame === last) pause();
    };
    toggle.textContent = "Pause";
    advance();
  }

  // The page opens on a telling frame, but the first play starts from the beginning.
  let touched = false;
  const toggle = button("Play", () => {
    if (request) pause();
    else play(touched && slider.valueAsNumber < last ? slider.valueAsNumber : 0);
    touched = true;
  });
  slider.addEventListener("input", () => {
    touched = true;
    pause();
    show(slider.valueAsNumber);
  });
  show(frames.shown);
  return make("div", { className: "controls" }, toggle, slider);
}
