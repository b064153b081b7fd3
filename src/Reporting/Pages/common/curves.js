// Reads values out of curves, between their points.

/**
 * The index before a value in an ascending list, and how far it is on to the next.
 * @param {Numbers} list
 * @param {number} value
 */
export function locate(list, value) {
  let [low, high] = [0, list.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (list[middle] <= value) low = middle;
    else high = middle;
  }
  return { index: low, way: Math.min(1, Math.max(0, (value - list[low]) / (list[high] - list[low]))) || 0 };
}

/** @param {Curve} curve @param {number} time */
export function valueAt({ times, values }, time) {
  const { index, way } = locate(times, time);
  return way === 0 ? values[index] : values[index] + way * (values[index + 1] - values[index]);
}

/** The least and the most of what is finite. @param {(Numbers | number[])[]} lists */
export function extent(lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      if (list[k] < low && list[k] > -Infinity) low = list[k];
      if (list[k] > high && list[k] < Infinity) high = list[k];
    }
  }
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

/** @param {string} text Base 64, with "-" for "+". */
export const unpack = (text) => Uint8Array.from(atob(text.replace(/-/g, "+")), (letter) => letter.charCodeAt(0)).buffer;

/** @param {PackedPlot} plot @returns {PlotContent} */
export const unpackPlot = (plot) => ({
  ...plot,
  curves: plot.curves.map((curve) => ({
    ...curve,
    times: new Float64Array(unpack(curve.times)),
    values: new Float32Array(unpack(curve.values)),
  })),
});
