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
  byId("limits").hidden = byId("circuit").hidden = byId("steady-line").hidden = true;
  for (const id of ["notes", "findings"]) byId(id).replaceChildren();
}

/** They keep their places, dimmed, until the new ones come. */
export function ageCards() {
  for (const id of ["findings", "steady", "tdr", "limits", "circuit"]) byId(id).classList.add("stale");
}

/** @param {Scene} scene */
export function showDetails({ final, warnings, notes, method, findings, limits, schematic }) {
  byId("notes").replaceChildren(
    ...(warnings ?? []).map((text) => make("p", { className: "warning" }, text)),
    note([...notes, final ? `Simulated in this browser: ${method}` : "This is a preview, on a coarse grid."].join(" ")),
  );
  if (!final) return;
  byId("findings").replaceChildren(...(findings ?? []).map((text) => make("li", {}, text)));
  byId("findings").classList.remove("stale");
  byId("limits").hidden = !limits;
  byId("circuit").hidden = !schematic;
  if (limits) fill("limits", tableOf(limits));
  if (schematic) fill("circuit", picture(schematic));
}

/** @param {Steady} steady */
export function showSteady({ lines, verdict }) {
  const list = byId("steady-line", "select");
  const chosen = list.value;
  list.replaceChildren(...lines.map(({ name }) => make("option", { value: name, selected: name === chosen }, name)));
  list.hidden = lines.length < 2;
  const show = () => {
    const line = lines[list.selectedIndex];
    const figures = line ? [tableOf(line.table), ...(line.smith ? [picture(line.smith)] : [])] : [];
    fill("steady", make("div", { className: "settled" }, ...figures), note(verdict));
  };
  list.onchange = show;
  show();
}

/** @param {Tdr} tdr */
export function showTdr({ heading, table, wide, narrow }) {
  const plot = innerWidth < 600 ? narrow : wide;
  fill(
    "tdr",
    ...(plot ? [picture(plot)] : []),
    ...(table ? [make("div", { className: "scroll" }, tableOf(table))] : []),
    note(heading),
  );
}
