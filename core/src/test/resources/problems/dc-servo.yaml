# Stiff: a DC servo whose current settles 4000 times faster than its speed.
states: {angle: [-10, 10], speed: [-100, 100], current: [-4, 4]}
inputs: {volts: [-12, 12]}
parameters: {R: 2, L: 0.0002, K: 0.05, J: 0.0005}
dynamics:
  angle: speed
  speed: K*current/J
  current: (volts - R*current - K*speed)/L
