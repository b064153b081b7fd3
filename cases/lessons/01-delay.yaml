title: A wave takes time
params: {length: 2 m, velocity_factor: 0.667, z0: 50 ohm}
circuit:
  - source: {step: 10 V, rise: 1 ns, z: 50 ohm}
  - node: input
  - line: {name: cable, z0: $z0, length: $length, vf: $velocity_factor}
  - node: load
  - load: 50 ohm
stop: 30 ns
lesson:
  text: |
    A 10 V source is switched on to 2 m of cable. The cable does not fill with voltage all at once: an edge sets off along
    it, at 0.667 of the speed of light.

    Ahead of the edge nothing has happened yet. Behind it, current flows out on one wire and back on the other.
  question: When does the load first notice that the source is on?
  choices: [At once, After 6.7 ns, After 10 ns, After 20 ns]
  answer: After 10 ns
  explanation: |
    The edge covers 20 cm in each nanosecond, so it needs 10 ns.

    Until then the source cannot know what the load is. It sees only the cable's own impedance, Z₀ = 50 Ω. That shares the
    voltage with the source's 50 Ω, so the wave is 5 V and carries 100 mA.
  pause: 3 ns
  readings:
    The load starts to move at: {probe: v(load), reaches: 50 mV}
    The input at 5 ns: {probe: v(input), at: 5 ns}
  try:
    A longer cable: {length: 4 m}
    Air in place of plastic: {velocity_factor: 1}
  sliders: {length: [0.5 m, 5 m], velocity_factor: [0.4, 1], z0: [10 ohm, 150 ohm]}
