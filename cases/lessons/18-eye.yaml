title: Why loss closes an eye
params: {skin: 0.006, post: 0}
circuit:
  - source: {bits: 2 V, pattern: 00000001 11111110, rate: 250 Mb/s, rise: 2 ns, edge: smooth, taps: [1, $post], z: 50 ohm}
  - node: input
  - line: {name: cable, z0: 50 ohm, length: 2 m, vf: 0.667, skin: $skin}
  - node: end
  - load: 50 ohm
stop: 100 ns
probes: [v(end), v(input)]
lesson:
  text: |
    Text
  question: Q
  choices: [a, b]
  answer: a
  explanation: |
    E
  pause: 9 ns
  readings:
    The height of the eye: {probe: v(end), eye: height}
    Its width: {probe: v(end), eye: width}
  try:
    No loss: {skin: 0}
    De-emphasis: {post: -0.3}
  sliders: {skin: [0, 0.01], post: [-0.5, 0]}
