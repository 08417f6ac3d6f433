states: {p: [-1, 1], v: [-1, 1], a: [-1, 1], j: [-1, 1]}
inputs: {u: [-1, 1]}
disturbances: {d: [-0.05, 0.05]}
dynamics: {p: v, v: a, a: j, j: u + d}
period: 0.02
shape: any
