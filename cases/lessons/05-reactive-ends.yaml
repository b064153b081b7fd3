title: A capacitor or a coil at the end
params: {load: 100 pF}
circuit:
  - source: {step: 10 V, z: 50 ohm}
  - node: input
  - line: {name: cable, z0: 50 ohm, delay: 10 ns, vf: 0.667}
  - node: load
  - load: $load
stop: 50 ns
lesson:
  text: |
    A sharp step of 5 V is heading for an empty capacitor of 100 pF. A resistor reflects a copy of what arrives, but a
    capacitor changes as it charges, and so does its echo.
  question: What does the input do when the echo gets back?
  choices: ["It jumps up, and stays there", "It drops to zero, then climbs", "It jumps up, then falls to zero"]
  answer: It drops to zero, then climbs
  explanation: |
    An empty capacitor is a short, and a full one is an open. It charges through the cable's impedance towards 10 V, with
    a time constant of Z₀C = 5 ns. After that long it has reached 6.32 V.

    A coil is the other way about: first an open, then a short. With 250 nH the time constant L/Z₀ is the same, and after
    it the voltage has fallen to 3.68 V.
  pause: 7 ns
  readings:
    The load at 15 ns: {probe: v(load), at: 15 ns}
    The input at 20.5 ns: {probe: v(input), at: 20.5 ns}
    The input at 45 ns: {probe: v(input), at: 45 ns}
  try:
    A coil: {load: 250 nH}
    A coil and a capacitor: {load: 250 nH + 20 pF}
  sliders: {load: [10 pF, 200 pF]}
