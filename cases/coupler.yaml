# A quarter-wave 10 dB directional coupler. The even and odd impedances are 50 ohm times and over
# sqrt((1 + k)/(1 - k)), with k = 0.3162. A tenth of the power leaves by the coupled port, and none by the isolated.
title: A directional coupler
frequency: 1 GHz
circuit:
  - source: {sine: 2 V, z: 50 ohm}
  - node: input
  - coupled:
      name: coupler
      near: [input, coupled]
      far: [through, isolated]
      length: 0.25 lambda
      even: 69.371 ohm
      odd: 36.038 ohm
      er: 2.2
  - from: through
  - load: 50 ohm
  - from: coupled
  - shunt: {z: 50 ohm, name: detector}
  - from: isolated
  - shunt: {z: 50 ohm, name: dump}
stop: 6 ns
