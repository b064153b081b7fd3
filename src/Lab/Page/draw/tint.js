// Snapshots as colours: one hue for each sign, and clear at zero. It fills both the bounce diagram and the line itself.

import { make } from "../common/elements.js";
import { locate } from "../common/curves.js";
import { colourOf } from "./surface.js";

const COLUMNS = 256;

/** A row of pixels for each frame. @param {LineSnapshots} line @param {Float32Array} frames @param {number} peak */
export function tint({ places }, frames, peak, canvas = make("canvas")) {
  const rows = frames.length / places.length;
  const image = new ImageData(COLUMNS, rows);
  const [plus, minus] = ["positive", "negative"].map((name) => (colourOf(name).match(/\d+/g) ?? []).map(Number));
  for (let column = 0; column < COLUMNS; column++) {
    const { index, way } = locate(places, (column + 0.5) / COLUMNS);
    for (let row = 0, at = index, pixel = 4 * column; row < rows; row++, at += places.length, pixel += 4 * COLUMNS) {
      const share = (frames[at] + way * (frames[at + 1] - frames[at])) / peak;
      const hue = share < 0 ? minus : plus;
      image.data[pixel] = hue[0];
      image.data[pixel + 1] = hue[1];
      image.data[pixel + 2] = hue[2];
      image.data[pixel + 3] = 230 * Math.abs(share);
    }
  }
  [canvas.width, canvas.height] = [COLUMNS, rows];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
