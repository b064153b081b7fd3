title: Standing waves
frequency: 100 MHz
params: {load: 150 ohm, length: 1.25 lambda}
circuit:
  - source: {sine: 8 V, z: 50 ohm}
  - node: input
  - line: {name: feed, z0: 50 ohm, length: $length, vf: 0.667}
  - node: load
  - load: $load
stop: 80 ns
lesson:
  text: |
    A sine wave with a peak of 4 V runs towards a load of 150 Ω, which will reflect half of it. The two waves then pass
    through each other.

    The shaded envelope shows how far the voltage swings at each place. Its largest over its smallest is the voltage
    standing wave ratio, VSWR.
  question: What will the VSWR be?
  choices: ["1.5", "2", "3", "4"]
  answer: "3"
  explanation: |
    Where the waves are in step, 4 V and 2 V add up to 6 V. A quarter of a wavelength away they are opposed, and leave 2
    V. The ratio is 3.

    The pattern stands still though both waves move. The current is least where the voltage is greatest, so the impedance
    changes along the line: the source sees 16.7 Ω.
  pause: 11 ns
  readings:
    VSWR: {steady: feed.vswr_out}
    The peak at the load: {steady: v(load)}
    The peak at the input: {steady: v(input)}
  try:
    Matched: {load: 50 ohm}
    Short: {load: short}
    A reactive load: {load: 50+j50 ohm}
  sliders: {load: [0 ohm, 300 ohm], length: [0.25 lambda, 2 lambda]}
