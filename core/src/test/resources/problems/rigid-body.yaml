# Several inputs, three states: Euler's equations for a satellite whose torques are weaker than the gyroscopic ones.
states: {w1: [-1, 1], w2: [-1, 1], w3: [-1, 1]}
inputs: {torque1: [-0.3, 0.3], torque2: [-0.3, 0.3], torque3: [-0.3, 0.3]}
parameters: {J1: 2, J2: 3, J3: 4}
dynamics:
  w1: ((J2 - J3)*w2*w3 + torque1)/J1
  w2: ((J3 - J1)*w3*w1 + torque2)/J2
  w3: ((J1 - J2)*w1*w2 + torque3)/J3
