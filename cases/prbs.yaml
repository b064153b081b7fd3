# Neither end is matched, so each bit is disturbed by the echoes of earlier ones.
title: A bit stream on a badly terminated line
params: {rate: 500 Mb/s, rl: 110 ohm}
circuit:
  - source: {prbs: 1 V, rate: $rate, order: 5, rise: 300 ps, z: 20 ohm}
  - node: tx
  - line: {z0: 50 ohm, delay: 1.7 ns}
  - node: rx
  - load: $rl || 2 pF
stop: 64 ns
