# A gain that passes through zero: a pendulum hung from a trolley, which has no effect on it when it is level.
states: {angle: [-2, 2], rate: [-7, 7]}
inputs: {acceleration: [-5, 5]}
parameters: {g: 9.81, length: 1}
dynamics:
  angle: rate
  rate: -(g*sin(angle) + acceleration*cos(angle))/length
alpha: 30
