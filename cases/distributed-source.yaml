# A field sweeps along the middle of a wire at the speed of the wire's own waves. What it launches forwards piles up,
# and what it launches backwards is spread out.
title: A passing field couples into a wire
circuit:
  - load: 200 ohm
  - node: near
  - line:
      z0: 200 ohm
      length: 10 m
      sources:
        - {emf: {gaussian: 5 V/m, width: 4 ns, delay: 10 ns}, from: 20%, to: 80%, speed: 1 c}
  - node: far
  - load: 200 ohm
stop: 80 ns
