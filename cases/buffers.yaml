# A driver and a receiver from an IBIS file, each behind its package. Try --set corner=max, and the terminate command.
title: An IBIS driver rings into a receiver's clamps
params:
  corner: typ
  length: 150 mm
circuit:
  - driver: {ibis: parts.ibs, pin: Q, corner: $corner, clock: 50 MHz}
  - node: tx
  - line: {name: trace, z0: 65 ohm, length: $length, er: 3.2}
  - node: rx
  - receiver: {name: u2, ibis: parts.ibs, pin: D, corner: $corner}
stop: 40 ns
probes: [v(tx), v(u2.die)]
