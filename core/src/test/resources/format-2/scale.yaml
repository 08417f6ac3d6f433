states: {x: [0, 3], y: [0, 3]}
inputs: {vx: [-1, 1], vy: [-1, 1]}
dynamics: {x: vx, y: vy}
avoid:
  - {points: posts.csv, axes: [x, y], radius: 0.1, scale: 0.001}
alpha: 5
