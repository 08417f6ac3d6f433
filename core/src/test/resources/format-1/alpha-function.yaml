states: {p: [-1, 1], v: [-2, 2]}
inputs: {u: [-1, 1]}
dynamics: {p: v, v: u}
alpha: 5*h + h^3
