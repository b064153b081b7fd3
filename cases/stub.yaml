# An unused branch leaves a notch in the edge that lasts for its round trip.
title: An open stub on a matched line
params: {stub: 1 ns}
circuit:
  - source: {step: 2 V, rise: 200 ps, z: 50 ohm}
  - node: in
  - line: {z0: 50 ohm, delay: 3 ns}
  - branch:
      - line: {name: spur, z0: 50 ohm, delay: $stub}
      - node: tip
  - line: {z0: 50 ohm, delay: 2 ns}
  - node: out
  - load: 50 ohm
stop: 16 ns
