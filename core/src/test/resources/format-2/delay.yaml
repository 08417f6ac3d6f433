states: {p: [-1, 1], v: [-2, 2]}
inputs: {u: [-1, 1]}
disturbances: {load: [-0.05, 0.05]}
dynamics: {p: v, v: u + 0.2*sin(p) + load}
period: 0.02
noise: {v: 0.005}
delay: 0.05
