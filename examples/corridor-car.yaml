# A small car that steers and brakes but cannot reverse, in a corridor 2 m wide, on a 50 Hz loop.
states: {x: [0, 30], y: [-1, 1], th: [-pi, pi], v: [0, 5]}
wrap: [th]
inputs: {a: [-5, 5], steer: [-0.4, 0.4]}
dynamics: {x: v*cos(th), y: v*sin(th), th: v*tan(steer)/0.33, v: a}
start: {x: 2, y: 0, th: 0, v: 5}
period: 0.02
nominal: {a: 2, steer: 0.04*sin(2*t)}   # full speed, and weaving
