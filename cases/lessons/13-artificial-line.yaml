title: The artificial line
frequency: $frequency
params: {frequency: 80 MHz}
circuit:
  - source: {sine: 2 V, z: 50 ohm}
  - node: input
  - line: {name: feed, z0: 50 ohm, delay: 15 ns, vf: 0.667}
  # Four T sections of 250 nH and 100 pF. Where two meet, their half coils are one.
  - series: 125 nH
  - shunt: 100 pF
  - series: 250 nH
  - shunt: 100 pF
  - series: 250 nH
  - shunt: 100 pF
  - series: 250 nH
  - shunt: 100 pF
  - series: 125 nH
  - node: load
  - load: 50 ohm
stop: 200 ns
lesson:
  text: |
    A cable is inductance and capacitance, spread out. This ladder has the same in lumps: each section of 250 nH and 100
    pF stands for a metre of 50 Ω cable, and delays a slow wave by 5 ns.

    A sine of 1 V at 80 MHz is about to enter it. The dots show the voltage at each rung.
  question: How much of the sine comes out at the load, once it has settled?
  choices: [Nearly all of it, About half, Almost none]
  answer: Almost none
  explanation: |
    Lumps pass for a line only while each is much shorter than a wavelength. Above the cut-off, 1/(π√LC) = 63.7 MHz, the
    wave dies away from rung to rung and is reflected. Only 7 mV gets through. The slower ripple at the load is left from
    switching on.

    At 15 MHz the ladder is a good line, and delivers 1.00 V.
  pause: 14 ns
  readings:
    The peak at the load: {steady: v(load)}
  try:
    A slow wave: {frequency: 15 MHz}
    Just below the cut-off: {frequency: 55 MHz}
  sliders: {frequency: [10 MHz, 100 MHz]}
