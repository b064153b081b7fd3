# Two metres of ribbon cable, from its dimensions. The outer wire is driven, and both return through the first.
title: Crosstalk in a ribbon cable
circuit:
  - source: {step: 1 V, rise: 1 ns, z: 50 ohm}
  - node: in
  - coupled:
      name: ribbon
      near: [near, in]
      far: [far, out]
      length: 2 m
      section: ribbon.section
  - from: out
  - load: 50 ohm
  - from: near
  - shunt: 50 ohm
  - from: far
  - shunt: 50 ohm
stop: 120 ns
