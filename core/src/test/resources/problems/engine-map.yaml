# Adaptive cruise (Ames et al.) with an engine map and a gap that may grow without limit.
parameters: {m: 1650}
states: {gap: [0, 120], v: [0, 35]}
open: {gap: high}
inputs: {F: [-0.3*m*9.81, "interp(v, [0, 10, 20, 35], [5000, 4800, 3200, 1900])"]}
disturbances: {lead: [12, 20]}
dynamics: {gap: lead - v, v: (F - 0.1 - 5*v - 0.25*v^2)/m}
require: [gap >= 1.8*v]
