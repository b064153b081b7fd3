// How soon the lab answers a slider. Open a lesson, and paste this into the browser's console.
// It prints when the first picture came. Then it moves the first slider twenty times, and prints the milliseconds until each
// preview and each final result is painted.

(async () => {
  const [picture, live] = performance.getEntriesByName("preview").map(({ startTime }) => startTime.toFixed(0));
  console.log(`first picture: ${picture} ms; from this browser's simulator: ${live ?? picture} ms`);

  const slider = document.querySelector("#sliders input[type=range]");
  const start = slider.valueAsNumber;
  const until = (element, isReady) =>
    new Promise((resolve) => {
      const watcher = new MutationObserver(() => {
        if (!isReady()) return;
        watcher.disconnect();
        resolve(performance.now());
      });
      watcher.observe(element, { childList: true, attributes: true });
    });

  const times = { preview: [], final: [] };
  for (let move = 1; move <= 20; move++) {
    // The table of probes is rebuilt in the same step that paints the pictures.
    const preview = until(document.getElementById("probes"), () =>
      /preview/.test(document.getElementById("notes").textContent),
    );
    const final = until(document.body, () => document.body.dataset.status === "done");
    const moved = performance.now();
    slider.value = start + (move % 2 ? move : -move);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    times.preview.push((await preview) - moved);
    times.final.push((await final) - moved);
  }
  for (const [name, list] of Object.entries(times)) {
    list.sort((one, other) => one - other);
    console.log(`${name}: best ${list[0].toFixed(0)} ms, median ${list[10].toFixed(0)} ms`);
  }
})();
