title: The bounce diagram
params: {source_impedance: 25 ohm, load: 150 ohm}
circuit:
  - source: {step: 12 V, rise: 1 ns, z: $source_impedance}
  - node: input
  - line: {name: cable, z0: 50 ohm, length: 2 m, vf: 0.667}
  - node: load
  - load: $load
stop: 60 ns
lesson:
  text: |
    An end of resistance R reflects Γ = (R − Z₀)/(R + Z₀) of each wave. Here that is +0.5 at the load and −0.333 at the
    source, so the waves go back and forth.

    The bounce diagram keeps the books. Distance runs across it and time runs down. The voltage anywhere is the sum of the
    waves that have passed. So far 8 V has gone out, and 4 V is coming back.
  question: What will the load read after the next wave has reached it?
  choices: [8 V, 10 V, 10.67 V, 14 V]
  answer: 10 V
  explanation: |
    The source turns the 4 V wave into −1.33 V, and the load reflects −0.67 V of that. Both count, so the load falls from
    12 V to 10 V.

    Each round trip leaves a smaller wave. In the end the cable is only a pair of wires, and the two resistors divide the
    source to 10.29 V.
  pause: 17 ns
  readings:
    The load at 15 ns: {probe: v(load), at: 15 ns}
    The load at 35 ns: {probe: v(load), at: 35 ns}
    The load at 55 ns: {probe: v(load), at: 55 ns}
  try:
    Ringing: {source_impedance: 5 ohm, load: open}
    A staircase: {source_impedance: 200 ohm, load: open}
  sliders: {source_impedance: [0 ohm, 200 ohm], load: [0 ohm, 300 ohm]}
