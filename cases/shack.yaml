# A T tuner beside the transmitter hides a poor antenna from it, but not from the cable.
title: A tuner in the shack
frequency: 14.2 MHz
params: {coax: RG-58, coil_q: 150}
circuit:
  - source: {sine: 100 W, z: 50 ohm}
  - tuner: {network: T, q: $coil_q}
  - line: {name: feed, cable: $coax, length: 30 m}
  - load: {name: antenna, z: 25-j40 ohm}
