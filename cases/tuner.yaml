# The transmitter sees a match, but the standing wave between the tuner and the antenna is still there.
title: A tuner at the transmitter end of a feed line
frequency: 7.1 MHz
params: {antenna: 120-j65 ohm}
circuit:
  - source: {sine: 50 W, z: 50 ohm}
  - node: transmitter
  - tuner: {}
  - line: {name: feed, z0: 50 ohm, vf: 0.66, length: 18 m, loss: 3.5 dB/100m}
  - node: antenna
  - load: $antenna
stop: 3 us
