states: {p: [-1, 1], v: [-2, 2]}
inputs: {u: [-1, 1]}
dynamics: {p: v, v: u}
start: {p: 0, v: 0}
alpha: 5
