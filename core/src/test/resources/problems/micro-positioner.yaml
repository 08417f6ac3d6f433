# Badly scaled, far from zero: a damped diaphragm that moves micrometres under megapascals, in SI units.
states: {x: [4.5e-6, 5.5e-6], p: [0.8e+6, 1.2e+6]}
inputs: {ramp: [-1.0e+6, 1.0e+6]}
parameters: {compliance: 5.0e-12, lag: 0.1}
dynamics:
  x: (compliance*p - x)/lag
  p: ramp
alpha: 200
