# The antenna is a Touchstone file. This one is synthetic; put your own beside the case. Try check with --set f=14.35MHz.
title: A measured antenna at the end of 20 m of coax
params: {f: 14.2 MHz, length: 20 m}
frequency: $f
circuit:
  - source: {sine: 100 W, z: 50 ohm}
  - line: {cable: RG-213, length: $length, name: feed}
  - load: {touchstone: antenna.s1p, name: antenna}
