# A pulse splits at one node and meets itself at another. Naming a node twice closes the loop.
title: Two paths of unequal delay
circuit:
  - source: {gaussian: 2 V, width: 500 ps, delay: 1.5 ns, z: 50 ohm}
  - node: split
  - line: {name: direct, z0: 100 ohm, delay: 2 ns}
  - node: join
  - load: 50 ohm
  - from: split
  - line: {name: detour, z0: 100 ohm, delay: 4.5 ns}
  - node: join
stop: 20 ns
probes: [v(split), v(join), i(detour@50%)]
