# A three-link arm that takes joint speeds. Its tip, at tx, tz, stays above a table and outside a ball.
states: {q1: [0, pi], q2: [-2.5, 2.5], q3: [-2.5, 2.5]}
inputs: {u1: [-1, 1], u2: [-1, 1], u3: [-1, 1]}
define:
  tx: 0.4*cos(q1) + 0.3*cos(q1 + q2) + 0.2*cos(q1 + q2 + q3)
  tz: 0.4*sin(q1) + 0.3*sin(q1 + q2) + 0.2*sin(q1 + q2 + q3)
dynamics: {q1: u1, q2: u2, q3: u3}
require: [tz >= 0.05]
avoid: ["(tx - 0.5)^2 + (tz - 0.4)^2 <= 0.15^2"]
start: {q1: 1.6, q2: 0.3, q3: 0.3}
shape: any
nominal: {u1: 0.5*(0.4 - q1), u2: -1.5 - q2, u3: -1.1 - q3}   # to a pose below the table
