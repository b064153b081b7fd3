title: Why loss closes an eye
params: {skin_effect: 0.006, post_cursor: 0}
circuit:
  - source: {prbs: 2 V, order: 4, rate: 250 Mb/s, rise: 3 ns, edge: smooth, taps: [1, $post_cursor], z: 50 ohm}
  - node: input
  - line: {name: cable, z0: 50 ohm, length: 2 m, vf: 0.667, skin: $skin_effect}
  - node: end
  - load: 50 ohm
stop: 80 ns
tolerance: 0.3%
lesson:
  text: |
    Bits of 4 ns go down a matched cable that has a strong skin effect. A long run of ones arrives at 1 V, since slow things
    lose nothing. But an edge is fast, and comes out with a long tail.

    Lay all the bits over each other, and the gap between the ones and the zeros is the eye. A receiver needs it open.
    The waveforms show the first bits, from rest. The eye is of the bits once the long tails have built up, so it lies higher.
  question: Which bit will be the hardest to read?
  choices: [The last of a long run of ones, A lone one after many zeros, A one after a lone zero, They are all alike]
  answer: A lone one after many zeros
  explanation: |
    It starts from the very bottom, and is over before it has got far. Each bit also carries the tails of those before it,
    which is intersymbol interference. So the eye is only 0.27 V high, where a cable with no loss leaves 1 V.

    De-emphasis takes a share of the last bit, the post cursor, from each new one. That cancels the tails, and the eye opens
    to 0.45 V.
  pause: 9 ns
  readings:
    The height of the eye: {probe: v(end), eye: height}
    Its width: {probe: v(end), eye: width}
  try:
    No loss: {skin_effect: 0}
    De-emphasis: {post_cursor: -0.3}
  sliders: {skin_effect: [0, 0.01], post_cursor: [-0.5, 0]}
