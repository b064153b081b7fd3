title: A field couples into a line
params: {magnetic: 4 V/m, electric: 0 mA/m}
circuit:
  - load: 200 ohm
  - node: near
  - line:
      name: wires
      z0: 200 ohm
      length: 9 m
      sources:
        - {emf: {pulse: $magnetic, rise: 2 ns, width: 6 ns, edge: smooth}, from: 4 m, to: 5 m}
        - {inject: {pulse: $electric, rise: 2 ns, width: 6 ns, edge: smooth}, from: 4 m, to: 5 m}
  - node: far
  - load: 200 ohm
stop: 32 ns
lesson:
  text: |
    This pair of wires has no source, only 200 Ω at each end. A changing magnetic field passes between them in the marked
    stretch, which is 1 m long.

    For a few nanoseconds it induces 4 V/m along the wire, pushing current to the right.
  question: What arrives at the two ends?
  choices: [A pulse at the right only, Two pulses of the same sign, Two pulses of opposite sign]
  answer: Two pulses of opposite sign
  explanation: |
    The stretch acts as a battery in series with the wire. It drives one current of 10 mA through both halves, so +2 V
    goes to the right and −2 V to the left.

    An electric field instead feeds current on to the wire: 20 mA/m sends +2 V both ways. With both fields the right end
    gets 4 V, and at the left they cancel. A directional coupler works like this.
  pause: 0 ns
  readings:
    The left end at 20 ns: {probe: v(near), at: 20 ns}
    The right end at 20 ns: {probe: v(far), at: 20 ns}
  try:
    An electric field: {magnetic: 0 V/m, electric: 20 mA/m}
    Both fields: {electric: 20 mA/m}
  sliders: {magnetic: [-8 V/m, 8 V/m], electric: [-40 mA/m, 40 mA/m]}
