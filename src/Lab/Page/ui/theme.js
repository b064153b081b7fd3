// Light or dark: the system's choice, until the visitor makes one.

import { byId } from "./dom.js";

const KEY = "tltransient-theme";

/** @param {(storage: Storage) => void} use */
function remember(use) {
  try {
    use(localStorage);
  } catch {
    // Storage may be forbidden, and the choice then lasts for this visit.
  }
}

/** @param {() => void} changed */
export function followTheme(changed) {
  const [system, toggle, { dataset }] = [matchMedia("(prefers-color-scheme: dark)"), byId("theme"), document.documentElement];
  const isDark = () => (dataset.theme ? dataset.theme === "dark" : system.matches);
  const apply = () => {
    toggle.ariaPressed = String(isDark());
    changed();
  };
  remember((storage) => (dataset.theme = storage.getItem(KEY) ?? ""));
  system.addEventListener("change", apply);
  toggle.addEventListener("click", () => {
    const theme = (dataset.theme = isDark() ? "light" : "dark");
    remember((storage) => storage.setItem(KEY, theme));
    apply();
  });
  apply();
}
