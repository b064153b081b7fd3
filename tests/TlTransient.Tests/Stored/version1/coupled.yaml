# Coupled lines and cross-sections as they were first released. It must open for ever.
circuit:
  - source: {step: 1 V, rise: 1 ns, z: 50 ohm}
  - node: a
  - coupled:
      name: matrices
      near: [a, b]
      far: [c, d]
      length: 0.1 m
      l: [[300 nH/m, 60 nH/m], [60 nH/m, 320 nH/m]]
      c: [[100 pF/m, -8 pF/m], [-8 pF/m, 90 pF/m]]
      r: [[3, 1], [1, 4]]
      g: 1 mS/m
      initial: [1 V, 2 V]
      sources: [{emf: {dc: 1 V/m}, conductor: 2}]
  - coupled: {name: waves, near: [c, d], far: [e, f], delay: 1 ns, even: {z0: 60 ohm, vf: 0.5}, odd: {z0: 40 ohm, vf: 0.6}}
  - coupled:
      name: buried
      near: [e, f]
      far: [g, h]
      length: 0.1 m
      stripline: {width: 0.4 mm, gap: 0.3 mm, height: 1 mm, thickness: 18 um, offset: 0.1 mm, er: 4}
  - line:
      name: beside
      length: 0.1 m
      coplanar: {width: 1 mm, clearance: 0.2 mm, height: 1 mm, thickness: 35 um, er: 4, backed: false}
  - line:
      name: covered
      length: 0.1 m
      microstrip: {width: 0.3 mm, height: 0.2 mm, thickness: 18 um, er: 4, cover: 0.1 mm, mask: {thickness: 20 um, er: 3.5}}
  - line:
      name: round
      length: 0.1 m
      section:
        shield: {diameter: 4 mm}
        conductors: [wire: {x: 0 mm, y: 0 mm, diameter: 1 mm, insulation: {diameter: 2 mm, er: 2}}]
  - line:
      name: flat
      length: 0.1 m
      section:
        planes: [0 mm]
        layers: [{from: 0 mm, to: 1 mm, er: 4}]
        conductors:
          - strip: {x: 0 mm, y: 1 mm, width: 1 mm, thickness: 35 um}
          - strip: {x: 2 mm, y: 1 mm, width: 1 mm, thickness: 35 um, ground: true}
limits:
  v(h): {noise: 50 mV, crosstalk: 5%}
  "v(g,h)": {skew: 20 ps}
