# For tltransient tdr. The cable's loss makes the trace creep, which is no fault. Try --set end=short or --set length=100m.
title: Finding the end of a reel of coax
params: {length: 7 m, end: open}
circuit:
  - source: {step: 1 V, rise: 1 ns, z: 50 ohm}
  - line: {cable: RG-58, length: $length}
  - load: $end
stop: 200 ns
