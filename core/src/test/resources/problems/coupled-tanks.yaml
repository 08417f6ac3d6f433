# Square roots that reach zero in the box: a pump fills one tank, which drains into a shorter one (Torricelli's law).
states: {upper: [0, 0.4], lower: [0, 0.2]}
inputs: {flow: [0, 0.00005]}
parameters: {g: 9.81, area: 0.0015, outlet: 0.000018}
dynamics:
  upper: (flow - outlet*sqrt(2*g*upper))/area
  lower: outlet*(sqrt(2*g*upper) - sqrt(2*g*lower))/area
