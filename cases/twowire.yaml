# Two wires in air make about 550 ohm, so a 50 ohm source needs many round trips to fill the load.
title: Open-wire line from its dimensions
circuit:
  - source: {step: 1 V, rise: 5 ns, z: 50 ohm}
  - node: in
  - line: {twowire: {diameter: 2 mm, spacing: 10 cm}, length: 6 m}
  - node: out
  - load: 100 ohm
stop: 400 ns
