// @ts-check
// Plays the film of the waves: it redraws the three curves of each line in a picture that is already on the page.

/**
 * @typedef {object} Film
 * @property {string[]} clocks The time of each frame, as text.
 * @property {string[][]} lines For each line and curve, a byte for each frame and place, from 0 at the top of the plot
 *   to 254 at its foot. They are in base 64, with "-" for "+", which JSON in a page would have to escape.
 */

const FRAMES_PER_SECOND = 24;

/** @param {string} text */
function decode(text) {
  return Uint8Array.from(atob(text.replace(/-/g, "+")), (letter) => letter.charCodeAt(0));
}

/** @param {Element} figure */
function animate(figure) {
  const button = /** @type {HTMLButtonElement} */ (figure.querySelector("button"));
  const slider = /** @type {HTMLInputElement} */ (figure.querySelector("input"));
  /** @type {Film} */
  const film = JSON.parse(figure.querySelector("script")?.textContent ?? "");
  const lines = film.lines.map((curves) => curves.map(decode));
  const count = film.clocks.length;
  let request = 0;

  /** @param {number} frame */
  function show(frame) {
    slider.value = String(frame);
    slider.setAttribute("aria-valuetext", film.clocks[frame]);
    figure.querySelectorAll(".clock text").forEach((clock) => (clock.textContent = film.clocks[frame]));
    figure.querySelectorAll(".waves").forEach((group, index) => {
      const { x, y, width, height } = /** @type {SVGRectElement} */ (group.previousElementSibling);
      lines[index % lines.length].forEach((bytes, curve) => {
        const places = bytes.length / count;
        const points = Array.from(bytes.subarray(frame * places, (frame + 1) * places), (byte, place) => [
          x.baseVal.value + (width.baseVal.value * place) / (places - 1),
          y.baseVal.value + (height.baseVal.value * byte) / 254,
        ]);
        group.children[curve].setAttribute("d", `M${points.join(" ")}`);
      });
    });
  }

  function pause() {
    cancelAnimationFrame(request);
    request = 0;
    button.textContent = "Play";
  }

  /** @param {number} first */
  function play(first) {
    const started = performance.now();
    const advance = () => {
      const frame = Math.min(count - 1, first + Math.floor(((performance.now() - started) * FRAMES_PER_SECOND) / 1000));
      show(frame);
      request = requestAnimationFrame(advance);
      if (frame === count - 1) pause();
    };
    button.textContent = "Pause";
    advance();
  }

  // The page opens on a telling frame, but the first play starts from the beginning.
  let touched = false;
  button.addEventListener("click", () => {
    if (request) pause();
    else play(touched && slider.valueAsNumber < count - 1 ? slider.valueAsNumber : 0);
    touched = true;
  });
  slider.addEventListener("input", () => {
    touched = true;
    pause();
    show(slider.valueAsNumber);
  });
}

document.querySelectorAll(".animation").forEach(animate);
