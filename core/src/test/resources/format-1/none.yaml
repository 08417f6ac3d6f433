states: {p: [-1, 1], v: [-2, 2]}
inputs: {u: [-1, 1]}
dynamics: {p: v, v: u + 2}
alpha: 5
