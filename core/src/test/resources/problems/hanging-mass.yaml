# No input, and an equilibrium far from the centre: a mass on a spring and damper, at rest at x = 0.39.
states: {x: [0, 3], v: [-8, 8]}
parameters: {g: 9.81, mass: 1, stiffness: 25, damping: 7}
dynamics:
  x: v
  v: g - (stiffness*x + damping*v)/mass
