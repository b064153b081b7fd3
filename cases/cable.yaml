# A built-in cable, with its loss against frequency. Try --set type=LMR-400.
title: A short pulse through 50 feet of coax
params: {type: RG-58, length: 50 ft}
circuit:
  - source: {pulse: 2 V, rise: 2 ns, width: 8 ns, z: 50 ohm}
  - node: in
  - line: {cable: $type, length: $length}
  - node: out
  - load: 50 ohm
stop: 160 ns
