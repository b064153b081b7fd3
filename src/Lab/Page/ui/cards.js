// The results that stand still: the steady state, the reflectometer, limits, the whole circuit and the small print.

import { byId, make, picture, tableOf } from "./dom.js";

/** @param {string} id @param {Node[]} content */
function fill(id, ...content) {
  byId(id).lastElementChild?.replaceChildren(...content);
  byId(id).classList.remove("stale");
}

/** @param {string} text */
const note = (text) => make("p", { className: "note" }, text);

/** For another case altogether. */
export function clearCards() {
  fill("steady", note("Letting the sine settle…"));
  fill("tdr", note("Measuring…"));
  byId("limits").hidden = byId("circuit").hidden = true;
  byId("notes").replaceChildren();
}

/** They keep their places, dimmed, until the new ones come. */
export function ageCards() {
  for (const id of ["steady", "tdr", "limits", "circuit"]) byId(id).classList.add("stale");
}

/** @param {Scene} scene */
export function showDetails({ final, warnings, notes, method, limits, schematic }) {
  byId("notes").replaceChildren(
    ...(warnings ?? []).map((text) => make("p", { className: "warning" }, text)),
    note([...notes, final ? `Simulated in this browser: ${method}` : "This is a preview, on a coarse grid."].join(" ")));
  if (!final) return;
  byId("limits").hidden = !limits;
  byId("circuit").hidden = !schematic;
  if (limits) fill("limits", tableOf(limits));
  if (schematic) fill("circuit", picture(schematic));
}

/** @param {Steady} steady */
export function showSteady({ lines, verdict }) {
  fill("steady", ...lines.map(({ name, table, smith }) => make("div", { className: "settled" },
    tableOf({ ...table, header: [name, ...table.header.slice(1)] }), ...(smith ? [picture(smith)] : []))), note(verdict));
}

/** @param {Tdr} tdr */
export function showTdr({ heading, table, wide, narrow }) {
  const plot = innerWidth < 600 ? narrow : wide;
  fill("tdr", ...(plot ? [picture(plot)] : []), ...(table ? [make("div", { className: "scroll" }, tableOf(table))] : []), note(heading));
}
