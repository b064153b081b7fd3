# Loss spreads each bit into the next. De-emphasis takes that away again: try --set post=-0.2 --set main=0.8.
title: The eye of 8 Gb/s after 40 cm of FR-4
params:
  rate: 8 Gb/s
  main: 1
  post: 0
circuit:
  - source: {prbs: 0.8 V, rate: $rate, rise: 50 ps, edge: smooth, taps: [$main, $post], z: 50 ohm}
  - line: {microstrip: {width: 0.3 mm, height: 0.17 mm, thickness: 1 oz, er: 4.3, tand: 0.02}, length: 40 cm}
  - node: rx
  - load: 50 ohm || 0.3 pF
stop: 8 ns
limits:
  v(rx): {mask: {height: 50 mV, width: 40 ps}}
