# A unicycle that takes an acceleration and a turn rate, and avoids a disc. Model: safe_control.
states: {x: [0, 14], y: [0, 14], th: [-pi, pi], v: [-1, 1]}
wrap: [th]
inputs: {a: [-1, 1], w: [-0.5, 0.5]}
dynamics: {x: v*cos(th), y: v*sin(th), th: w, v: a}
avoid:
  - (x - 7)^2 + (y - 7)^2 <= 3.25^2
start: {x: 2, y: 2, th: 0, v: 0}
alpha: 5
nominal: {a: 1 - v, w: 'sin(atan2(7 - y, 13 - x) - th)'}   # to (13, 7), through the disc
