# A differential drive that takes cmd_vel at 20 Hz, for follow: its laser supplies the obstacles.
# polycbf follow cmd-vel-follow.yaml --scans data/office.log --radius 0.15 --clear 0.25
states: {x: [-1, 9], y: [-1, 7], th: [-pi, pi]}
wrap: [th]
inputs: {v: [-0.22, 0.22], w: [-2.75, 2.75]}
dynamics: {x: v*cos(th), y: v*sin(th), th: w}
require:
  # Each wheel is 0.08 m from the middle, and may not pass 0.22 m/s.
  - abs(v) + 0.08*abs(w) <= 0.22
period: 0.05
# It may close on a wall at four times its distance a second, so it slows only in the last 6 cm.
alpha: 4
