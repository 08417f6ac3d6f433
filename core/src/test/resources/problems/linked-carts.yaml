# A conserved quantity: two carts joined by an actuator, which cannot change their total momentum.
states: {gap: [1, 3], v1: [-1, 1], v2: [-1, 1]}
inputs: {force: [-1, 1]}
parameters: {m1: 1, m2: 2}
dynamics:
  gap: v2 - v1
  v1: -force/m1
  v2: force/m2
alpha: 20
