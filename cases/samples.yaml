# The source follows a table, laid out as an oscilloscope saves one. Its times start at -2 ns, so delay moves them past zero.
title: A sampled edge as the source
circuit:
  - source: {samples: edge.csv, column: CH1, delay: 2 ns, z: 33 ohm}
  - node: in
  - line: {z0: 50 ohm, delay: 4 ns}
  - node: out
  - load: 1 kohm
stop: 40 ns
