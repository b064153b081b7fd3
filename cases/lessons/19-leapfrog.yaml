title: How the simulator works
params: {step: 1 ns}
circuit:
  - source: {step: 2 V, rise: 4 ns, edge: smooth, z: 50 ohm}
  - node: input
  - line: {name: cable, z0: 50 ohm, delay: 4 ns, loss: 20 dB}
  - node: load
  - load: 50 ohm
stop: 10 ns
step: $step
steps_per_cell: 1
lesson:
  text: |
    The simulator cuts a line into cells: here only 4, each one step of 1 ns long. It keeps voltages between the cells and
    currents within them. A difference of voltage changes each current, and half a step later a difference of current changes
    each voltage. The two leapfrog down the bounce diagram.

    This cable loses 20 dB, so the load should end at exactly 100 mV. On this coarse grid it is 3.35 mV too high.
  question: What is left of that error when the step is halved?
  choices: [All of it, A half, A quarter, None]
  answer: A quarter
  explanation: |
    Each difference is taken about its own middle, so the errors on its two sides nearly cancel. What is left goes as the
    square of the step: 0.8 mV, and then 0.2 mV.

    That is also how the simulator knows its own error. Unless you give it a step, it runs twice, takes the error from the
    difference, and refines the grid until that is small enough.
  pause: 5 ns
  readings:
    The load at 10 ns: {probe: v(load), at: 10 ns}
    Its error: {probe: v(load), at: 10 ns, minus: 100 mV}
  try:
    Half the step: {step: 0.5 ns}
    Half again: {step: 0.25 ns}
  sliders: {step: [0.1 ns, 1 ns]}
