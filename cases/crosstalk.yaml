# Two microstrips side by side. An edge on one puts a long, low pulse on the other's near end, and a sharp one on its far end.
title: Crosstalk between two microstrips
params:
  gap: 0.2 mm
  rise: 200 ps
circuit:
  - source: {step: 2 V, rise: $rise, delay: 0.2 ns, z: 50 ohm}
  - node: in
  - coupled:
      name: pair
      near: [in, near]
      far: [out, far]
      length: 150 mm
      microstrip: {width: 0.35 mm, gap: $gap, height: 0.2 mm, thickness: 35 um, er: 4.3}
  - from: out
  - load: 50 ohm
  - from: near
  - shunt: 50 ohm
  - from: far
  - shunt: 50 ohm
stop: 4 ns
limits:
  v(near): {crosstalk: 10%}
  v(far): {noise: 300 mV}
