// The read-out beside the pointer. A page has one, and whoever showed it last takes it away.

import { make, say } from "./elements.js";
import { clamp } from "./numbers.js";

const tip = document.body.appendChild(make("div", { id: "tip", ariaHidden: "true", hidden: true }));

/** @type {object | null} */
let speaker = null;

/** @param {object} owner @param {string[]} lines With none, it goes. @param {number} x In the window. @param {number} y */
export function showTip(owner, lines, x = 0, y = 0) {
  if (lines.length === 0 && speaker !== owner) return;
  speaker = owner;
  say(tip, lines.join("\n"));
  const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
  tip.style.left = `${clamp(x + 16 > room ? x - 16 - tip.offsetWidth : x + 16, 4, Math.max(4, room))}px`;
  tip.style.top = `${Math.max(4, y + 18 + tip.offsetHeight > innerHeight ? y - 18 - tip.offsetHeight : y + 18)}px`;
}
