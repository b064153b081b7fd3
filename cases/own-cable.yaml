# A few points of loss against frequency are enough to describe a cable. These are made up.
title: A cable from its data sheet
circuit:
  - source: {pulse: 2 V, rise: 2 ns, width: 10 ns, z: 75 ohm}
  - node: in
  - line:
      length: 20 m
      cable:
        name: thin video coax
        z0: 75 ohm
        vf: 78%
        loss: [[10 MHz, 4.1 dB/100m], [100 MHz, 13.4 dB/100m], [400 MHz, 28 dB/100m]]
  - node: out
  - load: 75 ohm
stop: 180 ns
