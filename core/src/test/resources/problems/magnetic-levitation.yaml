# A pole in the box, and a gain that depends on the state: a ball under a magnet, driven by the squared current.
states: {gap: [0, 0.02], v: [-0.6, 0.6]}
inputs: {squared_current: [0, 3]}
parameters: {g: 9.81, pull: 0.000981}
dynamics:
  gap: v
  v: g - pull*squared_current/gap^2
require:
  - gap >= 0.004
alpha: 400
