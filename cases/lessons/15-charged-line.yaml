title: The charged-line pulser
params: {load: 50 ohm, length: 2 m}
circuit:
  - node: far
  - line: {name: cable, z0: 50 ohm, length: $length, vf: 0.667, initial: 100 V}
  - series: {switch: {closes: 5 ns}}
  - node: out
  - load: $load
stop: 70 ns
probes: [v(out), v(far)]
lesson:
  text: |
    A cable that is 10 ns long has been charged to 100 V, and is open at both ends. At 5 ns a switch joins it to a load of
    50 Ω, which is its own Z₀.

    A capacitor would give a spike that dies away. Radars and particle accelerators use a cable instead.
  question: What does the load get?
  choices: [100 V for 10 ns, 50 V for 10 ns, 50 V for 20 ns, 100 V and then less and less]
  answer: 50 V for 20 ns
  explanation: |
    The cable acts as a source behind its Z₀, so the load gets half. A wave of −50 V runs to the open end and comes back,
    and only then is the cable empty. So the pulse is flat, and lasts twice the delay.

    Any other load leaves some charge, and the pulse is followed by smaller ones.
  pause: 4 ns
  readings:
    The load at 15 ns: {probe: v(out), at: 15 ns}
    The pulse ends at: {probe: v(out), moves: 10 V, after: 6 ns}
    The load at 35 ns: {probe: v(out), at: 35 ns}
  try:
    A staircase: {load: 150 ohm}
    Ringing: {load: 15 ohm}
  sliders: {load: [5 ohm, 300 ohm], length: [0.5 m, 5 m]}
