// The list of lessons, and the buttons that go back and on.

import { benchState } from "../state/bench.js";
import { lessonState } from "../state/link.js";
import { STARTS } from "../state/starts.js";
import { button, make } from "../common/elements.js";
import { byId } from "./dom.js";

export class CourseMenu {
  #list = byId("course", "select");
  #own = make("option", { hidden: true });
  #count;

  /** @param {Course} course @param {(state: State) => void} open */
  constructor(course, open) {
    const list = this.#list;
    this.#count = course.lessons.length;
    list.append(
      make("option", { value: "" }, "Free play"),
      ...course.lessons.map(({ id, title }, index) => make("option", { value: id }, `${index + 1}. ${title}`)),
      this.#own,
    );
    byId("starts").append(...[...STARTS].map(([label, start]) => button(label, () => open(start()))));
    /** @param {number} place */
    const go = (place) =>
      open(place >= 1 && place <= this.#count ? lessonState(course, course.lessons[place - 1].id) : benchState());
    list.addEventListener("change", () => go(list.selectedIndex));
    for (const [id, step] of /** @type {const} */ ([
      ["previous", -1],
      ["next", 1],
    ])) {
      byId(id).addEventListener("click", () => go(list.selectedIndex + step));
    }
  }

  /** @param {State} state */
  show({ lesson, bench, name }) {
    this.#own.textContent = name;
    this.#own.hidden = Boolean(lesson || bench);
    if (this.#own.hidden) this.#list.value = lesson ?? "";
    else this.#own.selected = true;
    const place = this.#list.selectedIndex;
    byId("eyebrow").textContent = lesson ? `Lesson ${place} of ${this.#count}` : bench ? "Free play" : "Your case";
    byId("starts").hidden = Boolean(lesson);
    byId("previous").hidden = !lesson;
    byId("next").hidden = !this.#own.hidden;
    byId("next").textContent = bench ? "Start the course →" : place === this.#count ? "Free play →" : "Next lesson →";
  }
}
