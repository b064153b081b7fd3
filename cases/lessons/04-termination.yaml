title: Series or parallel termination
params: {series: 40 ohm, load: open}
circuit:
  - source: {step: 3 V, rise: 300 ps, z: 10 ohm}
  - series: $series
  - line: {name: trace, z0: 50 ohm, length: 30 cm, vf: 0.5}
  - node: receiver
  - load: $load
stop: 14 ns
probes: [v(trace@50%), v(receiver)]
lesson:
  text: |
    A 3 V logic gate with 10 Ω inside drives a 50 Ω trace on a circuit board. The receiver at the far end draws no
    current, so it reflects everything.

    One cure is a resistor of 40 Ω in series with the gate, to swallow the echo when it returns.
  question: What would a second receiver see, halfway along the trace?
  choices: [One clean step, "Half the step, and then the rest", An overshoot and ringing]
  answer: Half the step, and then the rest
  explanation: |
    Only 1.5 V is launched. The open end doubles it to a clean 3 V, but the middle waits 2 ns at half height for the echo.
    A gate there could read either level.

    A parallel resistor at the far end makes no echo, so every point gets one clean step. The price is a level of 2.5 V,
    and 50 mA for as long as it is high. With no termination the receiver is hit by 5 V.
  pause: 0.8 ns
  readings:
    The middle at 2 ns: {probe: v(trace@50%), at: 2 ns}
    The middle at 4 ns: {probe: v(trace@50%), at: 4 ns}
    The receiver at 4 ns: {probe: v(receiver), at: 4 ns}
  try:
    Parallel: {series: 0 ohm, load: 50 ohm}
    No termination: {series: 0 ohm}
  sliders: {series: [0 ohm, 100 ohm], load: [10 ohm, 200 ohm]}
