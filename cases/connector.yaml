# connector.s2p is 1 nH between two pads of 0.6 pF, with 100 ps of 50 ohm line on each side.
title: An edge through a connector that is known by its S-parameters
params:
  rise: 100 ps
circuit:
  - source: {step: 1 V, rise: $rise, edge: smooth, delay: 0.1 ns, z: 50 ohm}
  - node: in
  - line: {z0: 50 ohm, delay: 0.5 ns}
  - block: connector.s2p
  - line: {z0: 50 ohm, delay: 0.5 ns}
  - node: out
  - load: 50 ohm
stop: 3 ns
