# A strong driver would ring far beyond the supply. One diode goes to the rail, and one, turned round, to ground.
title: Clamp diodes catch the overshoot
circuit:
  - source: {pulse: 3.3 V, delay: 1 ns, rise: 600 ps, width: 15 ns, z: 12 ohm}
  - node: driver
  - line: {z0: 70 ohm, delay: 1.5 ns}
  - node: pin
  - load: 2 pF
  - shunt: {name: upper, diode: {is: 1 pA, rs: 3 ohm, cj: 0.5 pF}, rail: 3.3 V}
  - shunt: {name: lower, diode: {is: 1 pA, rs: 3 ohm, cj: 0.5 pF}, reverse: true}
stop: 35 ns
probes: [v(driver), v(pin), i(upper), i(lower)]
