# For tltransient tdr. The 30 ohm section seems to be 32 ohm until the reflections before it are allowed for.
title: Three lines in a row, of 50, 75 and 30 ohm
circuit:
  - source: {step: 1 V, rise: 100 ps, z: 50 ohm}
  - line: {z0: 50 ohm, vf: 0.66, length: 20 cm}
  - line: {z0: 75 ohm, vf: 0.66, length: 20 cm}
  - line: {z0: 30 ohm, vf: 0.66, length: 50 cm}
  - load: 50 ohm
