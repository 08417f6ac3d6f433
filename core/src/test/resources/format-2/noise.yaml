states: {p: [-1, 1], v: [-2, 2]}
inputs: {u: [-1, 1]}
dynamics: {p: v, v: u}
period: 0.02
noise: {p: 0.002, v: 0.01}
