title: A step into a mismatched load
circuit:
  - source: {step: 10 V, z: 25 ohm}
  - line: {z0: 50 ohm, delay: 5 ns}
  - load: 150 ohm
