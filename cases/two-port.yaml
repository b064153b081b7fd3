# A case with ports needs no source: it is for S-parameters. Short lines of high and low impedance act as L and C.
title: A stepped-impedance low-pass filter
circuit:
  - port: 50 ohm
  - line: {z0: 110 ohm, delay: 70 ps}
  - line: {z0: 18 ohm, delay: 100 ps}
  - line: {z0: 110 ohm, delay: 70 ps}
  - port: 50 ohm
