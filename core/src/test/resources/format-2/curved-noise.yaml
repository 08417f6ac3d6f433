states: {p: [-3, 3], v: [-3, 3]}
inputs: {a: [-2, 2]}
dynamics: {p: v, v: a}
period: 0.02
noise: {p: 0.002}
delay: 0.01
