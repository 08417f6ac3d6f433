# An acrobot (a double pendulum with a motor only at the elbow) that must stay near upright.
# The angles are measured from upright. Constants: Drake. The state limits are this example's own.
parameters: {g: 9.81, l1: 1, c1: 0.5, c2: 1, I1: 0.083 + c1^2, I2: 0.33 + c2^2, b: 0.1}
states: {q1: [-pi/4, pi/4], q2: [-pi/2, pi/2], w1: [-3, 3], w2: [-6, 6]}
inputs: {u: [-10, 10]}
define:
  M11: I1 + I2 + l1^2 + 2*l1*c2*cos(q2)
  M12: I2 + l1*c2*cos(q2)
  det: I2*M11 - M12^2
  T1: l1*c2*sin(q2)*w2*(2*w1 + w2) + g*((c1 + l1)*sin(q1) + c2*sin(q1 + q2)) - b*w1
  T2: u - l1*c2*sin(q2)*w1^2 + g*c2*sin(q1 + q2) - b*w2
dynamics:
  q1: w1
  q2: w2
  w1: (I2*T1 - M12*T2)/det
  w2: (M11*T2 - M12*T1)/det
shape: any
