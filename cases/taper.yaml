# A pulse much shorter than the taper passes almost whole, and its voltage grows as the root of the impedance.
title: A taper as a pulse transformer
params: {shape: exponential}
circuit:
  - source: {gaussian: 2 V, width: 250 ps, delay: 1 ns, z: 25 ohm}
  - node: in
  - line: {z0: {from: 25 ohm, to: 100 ohm, taper: $shape}, delay: 3 ns}
  - node: out
  - load: 100 ohm
stop: 10 ns
