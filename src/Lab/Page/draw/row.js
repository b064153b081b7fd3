// Where each line and each picture of parts lies across the stage.

import { clamp } from "../ui/numbers.js";

/** The heights of the two wires and of the whole, in the library's pictures of parts. */
export const WIRES = { top: 34, bottom: 94, height: 132 };

/** Room for the values on the upright axes. */
export const GUTTER = 54;

const BETWEEN_CHAINS = 16;

/** @typedef {{reel: Reel, index: number, left: number, width: number}} Panel */
/** @typedef {{piece: Piece, left: number}} Place */
/** @typedef {{scale: number, panels: Panel[], places: Place[]}} Row */

/**
 * Widths go by delay, so that waves keep one speed across the page.
 * @param {Reel[]} lines
 * @param {number} room
 * @param {number} least
 */
export function shareOut(lines, room, least) {
  const delays = lines.map((reel) => reel.delay || Math.max(...lines.map((other) => other.delay)) || 1);
  const floor = Math.min(least, room / lines.length);
  let pace = room / delays.reduce((sum, delay) => sum + delay, 0);
  for (let round = 0; round < 30; round++)
    pace *= room / delays.reduce((sum, delay) => sum + Math.max(floor, delay * pace), 0);
  return delays.map((delay) => Math.max(floor, delay * pace));
}

/** @param {Scene} scene @param {number} width @returns {Row} */
export function layOut({ strip, lines }, width) {
  const gaps = strip.map((piece, k) => (piece.starts && k > 0 ? Math.min(BETWEEN_CHAINS, width / 4 / strip.length + 6) : 0));
  const parts = strip.reduce((sum, piece) => sum + piece.width, 0);
  const free = width - 2 - gaps.reduce((sum, gap) => sum + gap, 0);
  // The parts shrink to leave the lines half the width, but stay readable for as long as the lines can be seen at all.
  const readable = clamp((free - 20 - 48 * lines.length) / parts, 0.3, 0.72);
  const scale = parts === 0 ? 0.8 : clamp(free / 2 / parts, readable, width < 500 ? 0.8 : 1);
  const margin = Math.max(0, GUTTER - scale * (lines.length ? strip[0].width : (strip[0]?.nodes[0]?.x ?? 0)));
  const widths = shareOut(lines, free - margin - scale * parts, 70);

  /** @type {Row} */
  const row = { scale, panels: [], places: [] };
  let left = lines.length ? margin : Math.max(margin, (free - scale * parts) / 2);
  strip.forEach((piece, k) => {
    left += gaps[k];
    if (piece.line === null) row.places.push({ piece, left });
    else row.panels.push({ reel: lines[piece.line], index: piece.line, left, width: widths[piece.line] });
    left += piece.line === null ? scale * piece.width : widths[piece.line];
  });
  return row;
}

/**
 * Where a probe stands across the stage, if it is on it.
 * @param {Row} row @param {Probe} probe @param {boolean} onPlot Whether a node at the end of a line counts as that end.
 */
export function placeOf({ scale, panels, places }, probe, onPlot = false) {
  const panel = panels.find(({ index }) => index === probe.line);
  if (panel) return panel.left + probe.place * panel.width;
  for (const { piece, left } of places) {
    const node = piece.nodes.find(({ name }) => name === probe.node);
    if (!node) continue;
    const before = node === piece.nodes[0] && panels.find((each) => Math.abs(each.left + each.width - left) < 0.01);
    const after =
      node === piece.nodes.at(-1) && panels.find((each) => Math.abs(each.left - left - scale * piece.width) < 0.01);
    return onPlot && before ? left : onPlot && after ? after.left : left + scale * node.x;
  }
  return null;
}
