title: A junction and a stub
params: {stub_length: 1 m, stub_end: open}
circuit:
  - source: {step: 12 V, rise: 1 ns, z: 50 ohm}
  - node: input
  - line: {name: feed, z0: 50 ohm, length: 2 m, vf: 0.667}
  - branch:
      - line: {name: stub, z0: 50 ohm, length: $stub_length, vf: 0.667}
      - shunt: $stub_end
  - line: {name: main, z0: 50 ohm, length: 1 m, vf: 0.667}
  - node: load
  - load: 50 ohm
stop: 55 ns
lesson:
  text: |
    A wave of 6 V comes to a junction. One cable goes on to a matched load. The other, drawn below it, is a
    stub that leads nowhere.

    All three cables are 50 Ω.
  question: How large is the first wave that reaches the load?
  choices: [2 V, 3 V, 4 V, 6 V]
  answer: 4 V
  explanation: |
    The wave cannot know that the stub is a dead end. It meets two cables in parallel, 25 Ω, so −2 V is reflected and 4 V
    goes into each.

    The stub's echo reaches the load 10 ns later, and lifts it to 6.67 V before it settles at 6 V. That is why fast buses
    keep their stubs short.
  pause: 8 ns
  readings:
    The load at 20 ns: {probe: v(load), at: 20 ns}
    The load at 30 ns: {probe: v(load), at: 30 ns}
  try:
    A very short stub: {stub_length: 0.05 m}
    A shorted stub: {stub_end: short}
  sliders: {stub_length: [0.1 m, 2 m], stub_end: [0 ohm, 300 ohm]}
