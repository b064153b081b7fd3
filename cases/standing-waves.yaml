# The load is twice the line's impedance, so the VSWR is 2: the swing at the load is twice that a quarter wave before it.
title: Standing waves on a mismatched line
frequency: 50 MHz
params: {zl: 100 ohm}
circuit:
  - source: {sine: 2 V, z: 50 ohm}
  - line: {name: feed, z0: 50 ohm, vf: 0.66, length: 1.25 lambda}
  - load: $zl
stop: 160 ns
probes: [v(feed@0%), v(feed@80%), v(feed@100%)]
