# For tltransient tdr, which names each fault and gives its place and its size.
title: A cable with a crushed spot, a poor splice, a wrong section and a break
circuit:
  - source: {step: 1 V, rise: 300 ps, z: 50 ohm}
  - line: {z0: 50 ohm, vf: 0.66, length: 1 m}
  - shunt: 1.5 pF
  - line: {z0: 50 ohm, vf: 0.66, length: 0.8 m}
  - series: 4 nH
  - line: {z0: 50 ohm, vf: 0.66, length: 0.7 m}
  - line: {z0: 75 ohm, vf: 0.83, length: 1.5 m}
  - load: open
stop: 60 ns
