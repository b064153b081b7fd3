// The solver's own grid in the bounce diagram: voltages on the nodes, and currents between them, half a step later.

import { plain } from "../common/numbers.js";
import { peak, split } from "./snapshots.js";

export const GRID_NOTE =
  "Each circle is a voltage that the solver works out, and each square a current. The lines lead to the newest, from the two beside it and its own last value.";

/**
 * @param {import("./surface.js").Surface} surface @param {Scene} scene @param {import("./row.js").Panel} panel
 * @param {import("../common/axis.js").Axis} down @param {number} time
 */
export function paintGrid(surface, scene, { line, left, width }, down, time) {
  const [{ times }, nodes] = [scene, line.places.length];
  const [, forward, backward] = split(line, line.volts, line.amps, "A");
  const [across, step] = [width / (nodes - 1), down.at(times[1]) - down.at(times[0])];
  const [size, most] = [Math.min(0.2 * across, 0.24 * step, 7), [peak(scene, "V"), peak(scene, "A")]];

  // Rows are half steps: the even ones hold voltages.
  const newest = Math.min(Math.floor((2 * time) / times[1] + 1e-6), 2 * times.length - 2);
  for (let row = 0; row <= newest; row++) {
    const [half, y] = [row % 2, down.at((row * times[1]) / 2)];
    for (let k = 0; k < nodes - half; k++) {
      const [x, at] = [left + (k + half / 2) * across, Math.floor(row / 2) * nodes + k];
      // Each wave is half-way between the node that it left and the one that it reaches.
      const value = half
        ? (forward[at] + forward[at + nodes + 1] + backward[at + 1] + backward[at + nodes]) / 2
        : line.volts[at];
      for (const way of row === newest && row > 1 ? [-1, 0, 1] : []) {
        if (half || (k + way >= 0 && k + way < nodes))
          surface.line(x, y, x + (way * across) / 2, y - (way ? step / 2 : step), {
            colour: half ? "backward" : "forward",
            alpha: 0.6,
          });
      }
      const mark = new Path2D();
      if (half) mark.rect(x - size, y - size, 2 * size, 2 * size);
      else mark.arc(x, y, size, 0, 2 * Math.PI);
      surface.fill(mark, "paper");
      surface.fill(mark, value < 0 ? "negative" : "positive", Math.sqrt(Math.abs(value) / most[half]));
      surface.stroke(mark, { colour: half ? "backward" : "forward" });
      if (!half && row >= newest - 1 && across > 45)
        surface.text(plain(Math.round(100 * value) / 100), x + (k === 0 ? 8 : k === nodes - 1 ? -12 : 0), y + size + 9, {
          colour: "ink",
          size: 11,
          halo: true,
        });
    }
  }
}
