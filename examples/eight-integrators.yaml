# A chain of eight integrators with one input: a linear model with many coupled states.
# With shape: any, the safe set is a lifted piece: the projection of a polytope with extra variables.
states: {x1: [-1, 1], x2: [-1, 1], x3: [-1, 1], x4: [-1, 1], x5: [-1, 1], x6: [-1, 1], x7: [-1, 1], x8: [-1, 1]}
inputs: {u: [-1, 1]}
dynamics: {x1: x2, x2: x3, x3: x4, x4: x5, x5: x6, x6: x7, x7: x8, x8: u}
alpha: 20
shape: any
