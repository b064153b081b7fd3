# In one dielectric the even and odd waves have one speed, so the far end of the quiet line gets next to nothing.
# Its ends are the root of the even impedance times the odd.
title: A stripline pair has no far-end crosstalk
circuit:
  - source: {step: 2 V, rise: 200 ps, delay: 0.2 ns, z: 50 ohm}
  - node: in
  - coupled:
      name: pair
      near: [in, near]
      far: [out, far]
      length: 150 mm
      stripline: {width: 0.257 mm, gap: 0.2 mm, height: 0.6 mm, thickness: 18 um, er: 4}
  - from: out
  - load: 50 ohm
  - from: near
  - shunt: 50 ohm
  - from: far
  - shunt: 50 ohm
stop: 4 ns
