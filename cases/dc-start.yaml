# The supply has always been on, so nothing moves until the second load is switched in.
title: A load step at the end of a supply lead
circuit:
  - source: {dc: 12 V, z: 0.5 ohm}
  - node: supply
  - line: {l: 600 nH/m, c: 40 pF/m, r: 0.2 ohm/m, length: 3 m}
  - node: device
  - load: 100 ohm
  - series: {switch: {closes: 20 ns}}
  - shunt: 47 ohm
stop: 300 ns
