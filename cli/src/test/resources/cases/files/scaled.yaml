states: {x: [-5, 5], y: [-5, 5]}
inputs: {u: [-1, 1], v: [-1, 1]}
dynamics: {x: u, y: v}
avoid: [{scan: millimetres.csv, axes: [x, y], radius: 0.2, scale: 0.001}]
alpha: 0.2
