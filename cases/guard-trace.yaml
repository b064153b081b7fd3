# A trace between two others, grounded at both ends. It rings between its shorts, and passes that on.
# Try it matched, with --set guard=50ohm, or floating, with --set guard=open.
title: A guard trace
params:
  guard: short
circuit:
  - source: {step: 2 V, rise: 200 ps, delay: 0.2 ns, z: 50 ohm}
  - node: in
  - coupled:
      name: traces
      near: [in, g1, near]
      far: [out, g2, far]
      length: 100 mm
      microstrip: {width: 0.35 mm, gap: 0.2 mm, height: 0.2 mm, thickness: 35 um, er: 4.3}
  - from: out
  - load: 50 ohm
  - from: g1
  - shunt: $guard
  - from: g2
  - shunt: $guard
  - from: near
  - shunt: 50 ohm
  - from: far
  - shunt: 50 ohm
probes: [v(near), v(far), v(traces.2@50%)]
stop: 5 ns
