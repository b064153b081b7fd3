title: Matching with a stub
frequency: 100 MHz
params: {stub_length: 0.152 lambda, stub_to_load: 0.152 lambda, load: 100 ohm}
circuit:
  - source: {sine: 9 W, z: 50 ohm}
  - node: input
  - line: {name: feed, z0: 50 ohm, length: 0.456 lambda, vf: 0.667}
  - branch:
      - line: {name: stub, z0: 50 ohm, length: $stub_length, vf: 0.667}
      - shunt: short
  - line: {name: main, z0: 50 ohm, length: $stub_to_load, vf: 0.667}
  - node: load
  - load: $load
stop: 70 ns
lesson:
  text: |
    A transmitter offers 9 W, but a load of 100 Ω takes only 8 W and reflects the rest.

    Someone has soldered a stub across the line, 0.152 λ from the load. The stub is 0.152 λ long, and its far end is
    a dead short.
  question: How much power does the load take now?
  choices: [None, 4 W, 8 W, 9 W]
  answer: 9 W
  explanation: |
    To a sine, a shorted stub is a pure reactance, and takes no power. At the joint the load looks like 50 Ω in parallel with a
    capacitor. This stub looks like the coil that cancels it.

    So the feed has a VSWR of 1, and all 9 W arrives. A stub of 0.25 λ looks like an open circuit, and does nothing at all.
  pause: 4.4 ns
  readings:
    Net power into the load: {steady: main.power_out}
    VSWR on the feed: {steady: feed.vswr_in}
  try:
    A quarter-wave stub: {stub_length: 0.25 lambda}
    A half-wave stub: {stub_length: 0.5 lambda}
  sliders: {stub_length: [0.05 lambda, 0.5 lambda], stub_to_load: [0.05 lambda, 0.5 lambda], load: [10 ohm, 300 ohm]}
