# A differential drive that takes cmd_vel at 20 Hz, with obstacles from live laser scans. Run it with:
# polycbf follow cmd-vel-follow.yaml --scans data/office.log --radius 0.15 --clear 0.25
states: {x: [-1, 9], y: [-1, 7], th: [-pi, pi]}
wrap: [th]
inputs: {v: [-0.22, 0.22], w: [-2.75, 2.75]}
dynamics: {x: v*cos(th), y: v*sin(th), th: w}
require:
  # Each wheel is 0.08 m from the centre, and has a top speed of 0.22 m/s.
  - abs(v) + 0.08*abs(w) <= 0.22
period: 0.05
# Its speed toward a wall is at most alpha times its distance, so it slows only in the last 6 cm.
alpha: 4
