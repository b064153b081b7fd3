# Two lines of different impedance: each wave that reaches the joint is partly reflected and partly passed on.
title: A step through two lines in cascade
circuit:
  - source: {step: 6 V, z: 25 ohm}
  - node: in
  - line: {name: first, z0: 50 ohm, delay: 4 ns}
  - node: joint
  - line: {name: second, z0: 100 ohm, delay: 4 ns}
  - node: out
  - load: 400 ohm
stop: 40 ns
