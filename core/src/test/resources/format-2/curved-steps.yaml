states: {x: [-2, 2], y: [-2, 2]}
inputs: {u: [-1, 1]}
discrete: true
dynamics: {x: 0.5*x + 0.1*y, y: 0.9*y + 0.2*u}
