version: 1
frequency: 10 MHz
circuit:
  - source: {step: 1 V, rise: 1 ns, z: 50 ohm}
  - tuner: {network: pi, q: 200, capacitor_q: 900, loaded_q: 4}
  - line: {z0: 75 ohm, delay: 2 ns}
  - node: out
  - load: {vswr: 2, angle: 180 deg}
  - shunt: {vswr: 3, z0: 100 ohm}
limits:
  v(out): {logic: {low: 0.2 V, high: 0.3 V}, level: 0.35 V}
  v(line1@0%): {logic: LVCMOS18}
