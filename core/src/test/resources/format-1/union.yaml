states: {x: [0, 3], y: [0, 3]}
inputs: {vx: [-1, 1], vy: [-1, 1]}
dynamics: {x: vx, y: vy}
avoid:
  - {map: corner.yaml, axes: [x, y], radius: 0.1}
alpha: 5
