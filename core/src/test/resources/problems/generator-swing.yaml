# No input, nonlinear: the swing equation of a generator on an infinite bus, with powers per unit.
states: {angle: [-1, 2.5], slip: [-5, 5]}
parameters: {inertia: 0.1, damping: 0.2, drive: 0.5, peak: 1}
dynamics:
  angle: slip
  slip: (drive - peak*sin(angle) - damping*slip)/inertia
