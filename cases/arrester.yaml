# The table draws almost nothing up to 30 kV, and then conducts hard. Without it the open end would double the surge.
title: An arrester at the end of a line
circuit:
  - source: {surge: 120 kV, rise: 500 ns, decay: 15 us, z: 300 ohm}
  - node: start
  - line: {z0: 300 ohm, length: 900 m}
  - node: end
  - load:
      name: arrester
      iv: [[-42 kV, -2 kA], [-36 kV, -100 A], [-30 kV, -10 mA], [30 kV, 10 mA], [36 kV, 100 A], [42 kV, 2 kA]]
stop: 40 us
probes: [v(start), v(end), i(arrester)]
