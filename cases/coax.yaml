# The impedance, the speed and the losses follow from the two diameters and the materials.
title: Coax from its dimensions
circuit:
  - source: {step: 2 V, rise: 500 ps, z: 50 ohm}
  - node: in
  - line: {coax: {inner: 0.51 mm, outer: 1.68 mm, er: 2.05, tand: 0.0003}, length: 2 m}
  - node: out
  - load: 50 ohm
stop: 30 ns
