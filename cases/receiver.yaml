# A logic pulse crosses a board trace to a capacitive input. The series resistor keeps it within its limits;
# try --set rs=5 to see it ring.
title: A series resistor tames a fast edge
params: {rs: 39 ohm, length: 150 mm, cin: 4 pF}
circuit:
  - source: {pulse: 3.3 V, delay: 1 ns, rise: 400 ps, width: 12 ns, z: 12 ohm}
  - series: $rs
  - node: driver
  - line: {name: trace, z0: 50 ohm, length: $length, er: 3.2}
  - node: receiver
  - load: 100 kohm || $cin
stop: 25 ns
limits:
  v(receiver): {overshoot: 10%, max: 3.6 V}
