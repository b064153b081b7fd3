// Where the schematic and the lines of the chosen path lie across the stage.

import { clamp } from "../common/numbers.js";

/** Room for the values on the upright axes. */
export const GUTTER = 54;

/** A schematic shrinks to this, and then scrolls sideways; but a canvas can be only so many pixels wide. */
const SMALLEST = 0.62,
  WIDEST = 4000;

/** @typedef {{line: LineSnapshots, left: number, width: number}} Panel */
/** @typedef {Panel & {top: number, bottom: number}} Picture */
/**
 * @typedef {{scale: number, margin: number, width: number, panels: Picture[], pictures: Picture[]}} Row Of the path, and of all.
 */

/** @param {Scene} scene @param {Path | undefined} path */
export const linesOf = ({ lines }, path) => (path?.legs ?? []).flatMap((leg) => lines.filter(({ name }) => name === leg.line));

/** Each line's plot lies straight under its picture. @param {Moment} moment @param {number} room @returns {Row} */
export function layOut({ scene, path }, room) {
  const [lines, { width }] = [linesOf(scene, path), scene.schematic];
  const first = Math.min(lines[0]?.box.left ?? Infinity, scene.ladders[0]?.[0].x ?? Infinity, width);
  const fits = Math.min(room / width, (room - GUTTER) / (width - first));
  const scale = clamp(fits, Math.min(SMALLEST, WIDEST / width), 1);
  const margin = Math.max(GUTTER - scale * first, (room - scale * width) / 2, 0);
  /** @param {LineSnapshots} line */
  const place = (line) => {
    const { left, top, width, height } = line.box;
    return { line, left: margin + scale * left, width: scale * width, top: scale * top, bottom: scale * (top + height) };
  };
  return { scale, margin, width: margin + scale * width, panels: lines.map(place), pictures: scene.lines.map(place) };
}

/**
 * The way from a line's left, for a fraction from its near end; or the reverse.
 * @param {LineSnapshots} line @param {number} way
 */
export const turned = (line, way) => (line.reversed ? 1 - way : way);
