# Stiff and nonlinear: a fed Michaelis-Menten reaction, in mmol/L, that binds in under a millisecond.
states: {substrate: [0.5, 10], bound: [0, total]}
inputs: {feed: [0, 1.2]}
parameters: {total: 0.01, kon: 1000, koff: 1900, kcat: 100}
define:
  binding: kon*substrate*(total - bound) - koff*bound
dynamics:
  substrate: feed - binding
  bound: binding - kcat*bound
