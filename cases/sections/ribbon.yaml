# Three wires of a ribbon cable, 28 AWG at a pitch of 50 mil. The first is the return.
conductors:
  - wire: {x: 0 mil, y: 0 mil, diameter: 15 mil, insulation: {diameter: 35 mil, er: 3.5}, ground: true}
  - wire: {x: 50 mil, y: 0 mil, diameter: 15 mil, insulation: {diameter: 35 mil, er: 3.5}}
  - wire: {x: 100 mil, y: 0 mil, diameter: 15 mil, insulation: {diameter: 35 mil, er: 3.5}}
