title: Crosstalk
params: {odd_speed: 0.5, rise: 1 ns}
circuit:
  - source: {step: 2 V, rise: $rise, z: 50 ohm}
  - node: input
  - coupled:
      name: pair
      near: [input, near]
      far: [end, far]
      even: {z0: 62.5 ohm, vf: 0.5}
      odd: {z0: 40 ohm, vf: $odd_speed}
      length: 0.6 m
  - from: end
  - load: 50 ohm
  - from: near
  - shunt: 50 ohm
  - from: far
  - shunt: 50 ohm
stop: 12 ns
probes: [v(input), v(near), v(far)]
lesson:
  text: |
    Two traces run side by side for 4 ns, buried in a board, and every end is matched. A step of 1 V, half of the source's,
    goes down the upper one. Its electric field and its magnetic field both reach the lower one, which nothing drives.
  question: Where does the quiet trace pick something up?
  choices: [At its near end, At its far end, At both ends, Nowhere]
  answer: At its near end
  explanation: |
    As the edge passes, each field sends a little both ways. Backwards the two add, and the near end gets 0.111 V for 8 ns:
    until the last has come back from the far end. Forwards they cancel.

    On the surface of a board, part of the electric field is in air. That speeds up the odd wave, in which the traces
    move oppositely. The two fields no longer cancel, and the far end gets a sharp negative spike, which grows as the edge
    gets faster.
  pause: 0 ns
  readings:
    The near end at 5 ns: {probe: v(near), at: 5 ns}
    The far end at its peak: {peak: v(far)}
  try:
    On the surface: {odd_speed: 0.54}
    With a faster edge too: {odd_speed: 0.54, rise: 0.4 ns}
  sliders: {odd_speed: [0.5, 0.6], rise: [0.2 ns, 3 ns]}
