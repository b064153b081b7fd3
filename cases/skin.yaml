# Loss that grows as the root of frequency leaves the start of an edge sharp, and makes its last part creep.
title: The slow tail of the skin effect
circuit:
  - source: {step: 2 V, rise: 2 ns, z: 75 ohm}
  - node: in
  - line: {z0: 75 ohm, vf: 0.8, length: 25 m, skin: 3e-4}
  - node: out
  - load: 75 ohm
stop: 300 ns
