# Into a matched load, a charged line gives half its voltage for twice its delay.
title: A pulse from a charged line and a switch
params: {rl: 50 ohm}
circuit:
  - node: back
  - line: {z0: 50 ohm, delay: 8 ns, initial: 200 V}
  - series: {switch: {closes: 4 ns}}
  - node: out
  - load: $rl
stop: 50 ns
