# A pulse is a step up and a later step down, so its bounce diagram has two families of waves.
title: A pulse echoes from a short
circuit:
  - source: {pulse: 8 V, width: 4 ns, z: 150 ohm}
  - line: {name: feed, z0: 50 ohm, delay: 6 ns}
  - load: short
stop: 36 ns
probes: [v(feed@0%), v(feed@50%)]
