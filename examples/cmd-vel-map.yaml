# A differential drive that takes cmd_vel at 20 Hz, in a saved ROS map. Learn it with --pieces 8.
states: {x: [0, 8], y: [0, 6], th: [-pi, pi]}
wrap: [th]
inputs: {v: [-0.22, 0.22], w: [-2.75, 2.75]}
dynamics: {x: v*cos(th), y: v*sin(th), th: w}
require:
  # Each wheel is 0.08 m from the centre, and has a top speed of 0.22 m/s.
  - abs(v) + 0.08*abs(w) <= 0.22
avoid:
  - {map: data/office.yaml, axes: [x, y], radius: 0.15}
start: {x: 1, y: 3, th: 0}
nominal: {v: 0.2}
period: 0.05
alpha: 4
