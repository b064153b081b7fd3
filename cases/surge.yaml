# An amplitude in amperes makes a current source. The cable's low impedance lets only a part of the surge in at first.
title: A current surge reaches a buried cable
circuit:
  - source: {surge: 2 kA, rise: 1 us, decay: 25 us, z: 350 ohm}
  - node: strike
  - line: {name: overhead, z0: 350 ohm, length: 1.5 km}
  - node: pole
  - line: {name: buried, z0: 40 ohm, length: 600 m, er: 2.3}
  - node: substation
  - load: 5 kohm || 2 nF
stop: 80 us
