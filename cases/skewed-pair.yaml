# A 100 ohm pair whose second side has 5 mm more trace before it. The skew turns some of the signal into common mode,
# which the one resistor across the pair does not absorb. Reflected there, it doubles the 33 ps that the trace adds.
title: A skewed differential pair
params:
  extra: 5 mm
circuit:
  - source: {step: 0.8 V, rise: 100 ps, delay: 0.1 ns, z: 50 ohm, name: plus}
  - node: p1
  - from: minus
  - source: {step: -0.8 V, rise: 100 ps, delay: 0.1 ns, z: 50 ohm, name: minus}
  - line: {name: detour, z0: 50 ohm, er: 4, length: $extra}
  - node: n1
  - coupled: {name: pair, near: [p1, n1], far: [p2, n2], length: 100 mm, odd: 50 ohm, even: 62 ohm, er: 4}
  - from: p2
  - series: {z: 100 ohm, name: terminator}
  - node: n2
probes: [v(p2), v(n2), "v(p2,n2)", v(pair.common@100%)]
limits:
  "v(p2,n2)": {skew: 80 ps}
  v(pair.common@100%): {noise: 200 mV}
stop: 3 ns
