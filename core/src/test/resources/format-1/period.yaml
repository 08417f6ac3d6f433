states: {p: [-1, 1], v: [-2, 2]}
inputs: {u: [-1, 1]}
disturbances: {load: [-0.1, 0.1]}
dynamics: {p: v, v: u + load}
period: 0.02
