# Several inputs, four states: a horizontal two-link arm with a point mass at the end of each link.
states: {q1: [-1.5, 1.5], q2: [0.3, 2.5], w1: [-2, 2], w2: [-2, 2]}
inputs: {shoulder: [-15, 15], elbow: [-6, 6]}
parameters: {mass: 2, length: 0.5, J: mass*length^2}
define:
  m11: J*(3 + 2*cos(q2))
  m12: J*(1 + cos(q2))
  det: J^2*(1 + sin(q2)^2)
  net1: shoulder + J*sin(q2)*(2*w1*w2 + w2^2)
  net2: elbow - J*sin(q2)*w1^2
dynamics:
  q1: w1
  q2: w2
  w1: (J*net1 - m12*net2)/det
  w2: (m11*net2 - m12*net1)/det
alpha: 20
