# The constants come from a table. The extra capacitance shows as a dip in the voltage at the input.
title: A cable crushed part of the way along
circuit:
  - source: {step: 2 V, rise: 500 ps, z: 75 ohm}
  - node: in
  - line: {profile: crushed-cable.csv}
  - node: out
  - load: 75 ohm
stop: 40 ns
