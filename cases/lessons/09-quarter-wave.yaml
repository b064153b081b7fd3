title: The quarter-wave transformer
frequency: 100 MHz
params: {section_z0: 100 ohm, section_length: 0.25 lambda, load: 200 ohm}
circuit:
  - source: {sine: 8 V, z: 50 ohm}
  - node: input
  - line: {name: feed, z0: 50 ohm, length: 0.75 lambda, vf: 0.667}
  - line: {name: section, z0: $section_z0, length: $section_length, vf: 0.667}
  - node: load
  - load: $load
stop: 80 ns
lesson:
  text: |
    A load of 200 Ω on a 50 Ω feed gives a VSWR of 4. Here a quarter of a wavelength of 100 Ω line has been put between
    them.

    Now there are two mismatches, and each one reflects.
  question: What is the VSWR on the feed, once the waves have settled?
  choices: ["1", "2", "4"]
  answer: "1"
  explanation: |
    The echo from the load travels half a wavelength further than the one from the joint, so they cancel. Watch the first
    echo escape before the second arrives.

    The section turns the load into Z₀²/R = 50 Ω, and the VSWR on the feed is 1. On the section itself it is still 2. The
    trick works only where the length is right, so only near one frequency.
  pause: 7 ns
  readings:
    VSWR on the feed: {steady: feed.vswr_in}
    VSWR on the section: {steady: section.vswr_in}
  try:
    No transformer: {section_z0: 50 ohm}
    Half a wavelength: {section_length: 0.5 lambda}
  sliders: {section_z0: [25 ohm, 200 ohm], section_length: [0.05 lambda, 0.75 lambda], load: [10 ohm, 400 ohm]}
