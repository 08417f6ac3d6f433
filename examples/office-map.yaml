# A holonomic robot that takes velocity commands, in a ROS map of two rooms. Learn it with --pieces 8.
states: {x: [0, 8], y: [0, 6]}
inputs: {vx: [-0.5, 0.5], vy: [-0.5, 0.5]}
dynamics: {x: vx, y: vy}
avoid:
  - {map: data/office.yaml, axes: [x, y], radius: 0.15}
start: {x: 1, y: 3}
alpha: 5
