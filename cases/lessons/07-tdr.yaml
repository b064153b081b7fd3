title: Find the fault
params: {distance: 6 m, leak: 50 ohm, joint: 0 ohm}
circuit:
  - source: {step: 2 V, rise: 4 ns, z: 50 ohm}
  - node: input
  - line: {name: before, z0: 50 ohm, length: $distance, vf: 0.667}
  - series: $joint
  - shunt: $leak
  - line: {name: beyond, z0: 50 ohm, length: 4 m, vf: 0.667}
  - load: 50 ohm
stop: 120 ns
lesson:
  text: |
    A buried cable has gone wrong, and you can reach only one end. A time-domain reflectometer (TDR) sends in a step of 1
    V, and records the voltage at its own connector.

    Waves in this cable travel 20 cm in each nanosecond. Point at the trace to read it.
  question: What is the fault, and where do you dig?
  choices:
    - A leak between the wires, at 6 m
    - A leak between the wires, at 12 m
    - A resistive joint, at 6 m
    - A resistive joint, at 12 m
  answer: A leak between the wires, at 6 m
  explanation: |
    The echo starts after 60 ns. It has gone there and back, so the fault is 6 m away.

    The echo is negative, −0.333 V, so the impedance there is below the cable's: 25 Ω. That is a leak of 50 Ω in parallel
    with the rest of the cable. A bad joint would have added to the impedance, and stepped the trace up.
  tdr: true
  readings:
    The echo starts at: {probe: v(input), moves: 2 mV, after: 10 ns}
    The input after it: {probe: v(input), at: 110 ns}
  try:
    A bad joint: {leak: open, joint: 30 ohm}
    A crushed spot: {leak: 30 pF}
    A cut: {leak: open, joint: 1 Mohm}
  sliders: {distance: [1 m, 10 m], leak: [10 ohm, 1 kohm], joint: [0 ohm, 100 ohm]}
