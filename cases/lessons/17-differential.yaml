title: The differential pair
params: {across: 120 ohm, skew: 0 ns}
circuit:
  - source: {step: 1 V, rise: 1 ns, z: 40 ohm}
  - node: p1
  - from: n1
  - source: {step: -1 V, rise: 1 ns, delay: $skew, z: 40 ohm}
  - coupled: {name: pair, near: [p1, n1], far: [p2, n2], even: 90 ohm, odd: 40 ohm, delay: 4 ns, vf: 0.5}
  - from: p2
  - series: $across
  - node: n2
stop: 16 ns
probes: ["v(p2,n2)", "v(p1,n1)", v(pair.common@100%)]
lesson:
  text: |
    A pair sends one signal on two wires, as +0.5 V and −0.5 V: half of what each source gives. The receiver reads the
    difference. When they move oppositely, each wire meets the odd impedance, 40 Ω. When they move together it
    meets the even one, 90 Ω.

    One resistor lies across the far end. It is now 120 Ω.
  question: Which resistor would leave no echo?
  choices: [40 Ω, 60 Ω, 80 Ω, 180 Ω]
  answer: 80 Ω
  explanation: |
    The middle of the resistor does not move, so each wire sees half of it. To match, it must be twice the odd impedance.
    The one that is there reflects 0.2 of the wave, and the receiver gets 1.2 V.

    If one wire is late, part of the signal moves both together. That common mode sends nothing through the resistor, so it
    is not matched, and it rings.
  pause: 3.5 ns
  readings:
    The difference at 7 ns: {probe: "v(p2,n2)", at: 7 ns}
    The common mode at 5 ns: {probe: v(pair.common@100%), at: 5 ns}
  try:
    Matched: {across: 80 ohm}
    Matched but skewed: {across: 80 ohm, skew: 0.5 ns}
  sliders: {across: [20 ohm, 300 ohm], skew: [0 ns, 2 ns]}
