title: Open and short
params: {load: open, width: 4 ns}
circuit:
  - source: {pulse: 10 V, rise: 1 ns, width: $width, z: 50 ohm}
  - node: input
  - line: {name: cable, z0: 50 ohm, length: 2 m, vf: 0.667}
  - node: end
  - load: $load
stop: 32 ns
lesson:
  text: |
    The source shares its voltage with the cable, so a pulse of 5 V is on its way to an end with nothing attached. It
    carries energy, and an open end can take none of it.

    Watch the current as well as the voltage: no current can flow out of the end.
  question: How high does the voltage go at the open end?
  choices: [It stays at zero, 2.5 V, 5 V, 10 V]
  answer: 10 V
  explanation: |
    The end sends back a wave whose current cancels the one that arrives. Its voltage has the same sign, so while the two
    overlap they add up to 10 V. The share that comes back is the reflection coefficient, here Γ = +1.

    A short does the opposite: Γ = −1, the voltages cancel, and the current doubles to 200 mA. A load of 50 Ω looks like
    more cable, and nothing comes back.
  pause: 8 ns
  readings:
    The end at 13 ns: {probe: v(end), at: 13 ns}
    The echo at the input: {probe: v(input), at: 23 ns}
  try:
    Short: {load: short}
    Matched: {load: 50 ohm}
  sliders: {load: [0 ohm, 300 ohm], width: [1 ns, 20 ns]}
