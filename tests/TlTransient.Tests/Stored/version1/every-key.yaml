# A case as release 1 reads it. It must open for ever, so nothing in it may change.
version: 1
title: Every key
params: {rs: 25 ohm}
frequency: 100 MHz
stop: 4 ns
sample: 100 ps
step: 20 ps
circuit:
  - source: {name: carrier, sine: 1 W, frequency: 100 MHz, phase: 90 deg, z: 50 ohm}
  - tuner: {name: match}
  - load: 30-j10 ohm

  - from: sources
  - source: {name: level, dc: 2 V, offset: 1 V, z: $rs}
  - source: {name: edge, step: 10 mA, delay: 1 ns, rise: 400 ps, edge: smooth, z: 1 kohm}
  - source: {name: clock, pulse: 1 V, rise: 200 ps, fall: 400 ps, width: 1 ns, period: 3 ns, z: 50 ohm}
  - source: {name: bell, gaussian: 1 V, width: 1 ns, delay: 2 ns, z: 50 ohm}
  - source: {name: strike, surge: 1 V, rise: 1 ns, decay: 2 ns, z: 50 ohm}
  - source: {name: bits, prbs: 1 V, rate: 1 Gbit/s, order: 5, z: 50 ohm}
  - source: {name: ramp, pwl: [[0, 0], [2 ns, 4 V]], z: 50 ohm}
  - source: {name: scope, samples: capture.csv, column: b, z: 50 ohm}
  - port: {name: test, z: 75 ohm}
  - series: {name: bead, z: (75 ohm + 20 nH) || 3 pF}
  - line: {name: plain, z0: 50 ohm, vf: 0.5, delay: 1 ns, loss: 1 dB}
  - line: {name: board, z0: 60 ohm, er: 4, length: 0.05 lambda, skin: 1e-4, tand: 0.02, at: 1 GHz}
  - line: {name: constants, l: 250 nH/m, c: 100 pF/m, r: 2 ohm/m, g: 1 mS/m, length: 100 mm}
  - line: {name: taper, z0: {from: 20 ohm, to: 80 ohm, taper: exponential}, length: 4 in}
  - line: {name: table, profile: profile.csv}
  - line: {name: coax, coax: {inner: 1 mm, outer: 3 mm, er: 2.25, tand: 2e-4, at: 1 GHz, sigma: 5e7}, length: 0.1 m}
  - line: {name: pair, twowire: {diameter: 1 mm, spacing: 20 mm}, sigma: 3e7, length: 0.1 m}
  - line: {name: strip, microstrip: {width: 3 mm, height: 1.6 mm, thickness: 35 um, er: 4.3}, length: 0.1 m}
  - line: {name: stock, cable: RG-58, length: 0.1 m}
  - line:
      name: own
      cable: {name: mine, z0: 75 ohm, vf: 78%, loss: [[10 MHz, 4.1 dB/100m], [100 MHz, 13.4 dB/100m]]}
      length: 0.1 m
  - node: far
  - load: {name: antenna, touchstone: load.s1p}
  - branch:
      - series: {name: relay, switch: {closes: 1 ns, opens: 3 ns}}
      - line:
          name: lit
          z0: 100 ohm
          length: 0.2 m
          initial: 2 V
          sources:
            - {emf: {step: 1 V/m, rise: 1 ns}, from: 25%, to: 0.15 m, speed: 4e8 m/s}
            - {inject: {step: 1 mA/m, rise: 1 ns}}

  - from: clamps
  - shunt:
      name: clamp
      diode: {is: 1e-12, n: 1.5, rs: 2 ohm, cj: 1 pF, vj: 0.7 V, m: 0.4, tt: 1 ns, bv: 20 V, ibv: 2 mA}
      reverse: true
      rail: -0.2 V
  - shunt: {name: varistor, iv: [[-1 V, -10 mA], [0, 0], [1 V, 20 mA]]}
probes: [v(far), "v(sources,far)", i(bead), v(plain@30%), i(constants@40 mm)]
limits:
  v(far): {overshoot: 10%, undershoot: 10%, ringback: 5%, delay: 9 ns, rise: 2 ns, settling: 20 ns, max: 5 V, min: -1 V, incident: 1 V}
  i(bead): {ring-back: 5%}
lesson:
  text: Read.
  question: Which?
  choices: [This, That]
  answer: This
  explanation: Because.
  pause: 1 ns
  tdr: false
  readings:
    Level: {probe: v(far), at: 3 ns}
    Arrival: {probe: v(far), reaches: 1 V, after: 1 ns}
    Match: {steady: plain.vswr_in}
  try: {Softer: {rs: 100 ohm}}
  sliders: {rs: [0 ohm, 200 ohm]}
