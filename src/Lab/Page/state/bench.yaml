title: One line, two ends
params:
  amplitude: 10 V
  rise: 1 ns
  width: 3 ns
  source_impedance: 25 ohm
  z0: 50 ohm
  length: 2 m
  velocity_factor: 0.667
  loss: 0 dB
  load: 150 ohm
  duration: 6 crossings
circuit:
  - source: {pulse: $amplitude, rise: $rise, width: $width, z: $source_impedance}
  - node: input
  - line: {name: cable, z0: $z0, length: $length, vf: $velocity_factor, loss: $loss}
  - node: load
  - load: $load
stop: $duration
