# Ball on a beam tilted by a servo (Michigan's Control Tutorials).
parameters: {g: 9.81}
states: {r: [-0.5, 0.5], v: [-1.5, 1.5]}
inputs: {tilt: [-15deg, 15deg]}
dynamics: {r: v, v: -5/7*g*sin(tilt)}
period: 0.02
