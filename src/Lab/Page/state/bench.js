// The bench: one line with a choice of source and load. It is an ordinary case, whose text is written here.
// Links name these choices and params, and rely on their values. Add to them, and change none.
// bench.yaml is the text that it opens with, for its first picture.

/** @typedef {{label: string, text: string, params?: Record<string, string>}} Option */

/** @type {Map<string, Option>} */
export const WAVES = new Map(
  /** @type {[string, Option][]} */ ([
    ["step", { label: "Step", text: "step: $amplitude, rise: $rise", params: { rise: "1 ns" } }],
    [
      "pulse",
      { label: "Pulse", text: "pulse: $amplitude, rise: $rise, width: $width", params: { rise: "1 ns", width: "3 ns" } },
    ],
    ["sine", { label: "Sine", text: "sine: $amplitude, frequency: $frequency", params: { frequency: "100 MHz" } }],
  ]),
);

/** @type {Map<string, Option>} */
export const ENDS = new Map(
  /** @type {[string, Option][]} */ ([
    ["open", { label: "Open", text: "open" }],
    ["short", { label: "Short", text: "short" }],
    ["matched", { label: "Matched", text: "$z0" }],
    ["resistor", { label: "R", text: "$load", params: { load: "150 ohm" } }],
    ["capacitor", { label: "C", text: "$load", params: { load: "50 pF" } }],
    ["inductor", { label: "L", text: "$load", params: { load: "150 nH" } }],
    ["diode", { label: "Diode", text: "{diode: {}}" }],
  ]),
);

/** The params under each heading of the controls. */
export const GROUPS = {
  Source: ["amplitude", "rise", "width", "frequency", "source_impedance"],
  Line: ["z0", "length", "delay", "velocity_factor", "loss"],
  Load: ["load"],
  Run: ["duration"],
};

/** @type {Map<string, Span>} */
export const RANGES = new Map([
  ["rise", { from: 0, to: 20e-9, unit: "s" }],
  ["width", { from: 0.5e-9, to: 30e-9, unit: "s" }],
  ["frequency", { from: 10e6, to: 250e6, unit: "Hz" }],
  ["source_impedance", { from: 0, to: 200, unit: "ohm" }],
  ["z0", { from: 10, to: 200, unit: "ohm" }],
  ["length", { from: 0.25, to: 5, unit: "m" }],
  ["load", { from: 0, to: 400, unit: "ohm" }],
  ["delay", { from: 1e-9, to: 25e-9, unit: "s" }],
  ["velocity_factor", { from: 0.3, to: 1, unit: "" }],
  ["duration", { from: 1, to: 30, unit: "crossings" }],
]);

/** The duration follows the line. A link that gives none means the fixed one. */
export const DURATION = "6 crossings",
  FIXED_DURATION = "60 ns";

/**
 * @param {BenchChoice} bench
 * @param {Record<string, string>} settings Those that the chosen parts have no use for are dropped.
 * @returns {State}
 */
export function benchState(bench = { wave: "pulse", end: "resistor" }, settings = {}) {
  const [wave, end] = [WAVES.get(bench.wave), ENDS.get(bench.end)];
  if (!wave || !end) throw new Error("The link asks for a source or a load that the bench does not have.");
  const params = {
    amplitude: "10 V",
    ...wave.params,
    source_impedance: "25 ohm",
    z0: "50 ohm",
    length: "2 m",
    velocity_factor: "0.667",
    loss: "0 dB",
    ...end.params,
    duration: DURATION,
  };
  const text = `title: One line, two ends
params:
${Object.entries(params)
  .map(([name, value]) => `  ${name}: ${value}`)
  .join("\n")}
circuit:
  - source: {${wave.text}, z: $source_impedance}
  - node: input
  - line: {name: cable, z0: $z0, length: $length, vf: $velocity_factor, loss: $loss}
  - node: load
  - load: ${end.text}
stop: $duration
`;
  const kept = Object.entries(settings).filter(([name]) => Object.hasOwn(params, name));
  return { bench, name: "bench.yaml", text, files: {}, settings: Object.fromEntries(kept), probes: [] };
}
