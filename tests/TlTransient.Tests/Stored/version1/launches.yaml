# Buffers, blocks, bit streams and masks as they were first released. Never change this file.
circuit:
  - driver: {name: u1, ibis: part.ibs, component: ONE, pin: 1, corner: min, prbs: 5, rate: 1 Gb/s, delay: 1 ns, inverse: n}
  - node: p
  - receiver: {name: u2, ibis: part.ibs, model: IO, logic: true}
  - block: {name: b, touchstone: load.s1p, ports: [p]}
  - from: a
  - driver: {name: u3, ibis: part.ibs, model: IO, edges: [1 ns, 2 ns, 5 ns], invert: true}
  - driver: {name: u4, ibis: part.ibs, model: IO, clock: 100 MHz}
  - driver: {name: u5, ibis: part.ibs, model: IO, pattern: 0110, rate: 1 GHz}
  - source: {name: s, bits: 3 V, pattern: 10 01 11 00, rate: 2 Gb/s, levels: 4, taps: [0.75, -0.25], z: 50}
probes: [v(p)]
limits:
  v(p): {mask: {height: 0.2 V, width: 100 ps}}
