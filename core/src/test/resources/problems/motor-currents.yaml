# Currents of a permanent-magnet motor at a fixed speed: a round current limit and a round voltage limit.
parameters: {R: 0.4, L: 0.001, we: 600, psi: 0.015}
states: {id: [-20, 20], iq: [-20, 20]}
inputs: {vd: [-24, 24], vq: [-24, 24]}
dynamics: {id: (vd - R*id + we*L*iq)/L, iq: (vq - R*iq - we*L*id - we*psi)/L}
require:
  - id^2 + iq^2 <= 15^2
  - hypot(vd, vq) <= 24/sqrt(3)
period: 0.0001
