// The results that stand still: the steady state, the reflectometer, limits and the small print.

import { unpackPlot } from "../common/curves.js";
import { Plot } from "../common/plot.js";
import { make, tableOf } from "../common/elements.js";
import { byId, picture } from "./dom.js";

const trace = new Plot("impedance");

/** @param {string} id @param {Node[]} content */
function fill(id, ...content) {
  byId(id).lastElementChild?.replaceChildren(...content);
  byId(id).classList.remove("stale");
}

/** @param {string} text */
const note = (text) => make("p", { className: "note" }, text);

/** @param {string[]} findings */
function listFindings(findings) {
  byId("findings").replaceChildren(...findings.map((text) => make("li", {}, text)));
  byId("findings").classList.remove("stale");
}

/** For another case altogether. */
export function clearCards() {
  fill("steady", note("Letting the sine settle…"));
  fill("tdr", note("Measuring…"));
  byId("limits").hidden = byId("steady-line").hidden = true;
  for (const id of ["notes", "findings"]) byId(id).replaceChildren();
}

/** They keep their places, dimmed, until the new ones come. */
export function ageCards() {
  for (const id of ["findings", "steady", "tdr", "limits"]) byId(id).classList.add("stale");
}

/** @param {Scene} scene */
export function showDetails({ final, warnings, notes, method, findings, limits }) {
  byId("notes").replaceChildren(
    ...(warnings ?? []).map((text) => make("p", { className: "warning" }, text)),
    note([...notes, final ? `Simulated in this browser: ${method}` : "This is a preview, on a coarse grid."].join(" ")),
  );
  if (!final) return;
  listFindings(findings ?? []);
  byId("limits").hidden = !limits;
  if (limits) fill("limits", tableOf(limits));
}

/** @param {Steady} steady */
export function showSteady({ lines, verdict, budget, match, findings }) {
  if (findings) listFindings(findings);
  const list = byId("steady-line", "select");
  const chosen = list.value;
  list.replaceChildren(...lines.map(({ name }) => make("option", { value: name, selected: name === chosen }, name)));
  list.hidden = lines.length < 2;
  const show = () => {
    const line = lines[list.selectedIndex];
    const figures = line ? [tableOf(line.table), ...(line.smith ? [picture(line.smith)] : [])] : [];
    const [watts, ...parts] = (budget ?? []).map((table) => make("div", { className: "scroll" }, tableOf(table)));
    const opening = watts ? [make("div", { className: "settled" }, watts, ...(match ? [picture(match)] : []))] : [];
    fill("steady", ...opening, ...parts, make("div", { className: "settled" }, ...figures), note(verdict));
  };
  list.onchange = show;
  show();
}

/** @param {Tdr} tdr */
export function showTdr({ heading, table, plot }) {
  fill(
    "tdr",
    ...(plot ? [trace.element] : []),
    ...(table ? [make("div", { className: "scroll" }, tableOf(table))] : []),
    note(heading),
  );
  if (plot) trace.show(unpackPlot(plot));
}
