# An oscillating mode that no input reaches: a winch holds a load's height while the ship's heave rings down.
states: {height: [-1, 1], heave: [-1, 1], heave_rate: [-1, 1]}
inputs: {hoist: [-0.6, 0.6]}
parameters: {omega: 1, zeta: 0.15}
dynamics:
  height: heave_rate + hoist
  heave: heave_rate
  heave_rate: -omega^2*heave - 2*zeta*omega*heave_rate
