# Copper and dielectric loss round the edges. Change the width to see the match go.
title: A microstrip on FR-4
params: {width: 14 mil}
circuit:
  - source: {pulse: 1 V, rise: 100 ps, width: 400 ps, z: 50 ohm}
  - node: in
  - line:
      microstrip: {width: $width, height: 8 mil, thickness: 35 um, er: 4.3, tand: 0.02}
      length: 8 in
  - node: out
  - load: 50 ohm
stop: 5 ns
