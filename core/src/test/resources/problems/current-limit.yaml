# A curved require, a disc: the d and q currents of a permanent-magnet motor at constant speed.
states: {id: [-12, 12], iq: [-12, 12]}
inputs: {vd: [-24, 24], vq: [-24, 24]}
parameters: {R: 0.5, L: 0.005, flux: 0.05, omega: 400, rated: 10}
dynamics:
  id: (vd - R*id + omega*L*iq)/L
  iq: (vq - R*iq - omega*L*id - omega*flux)/L
require:
  - id^2 + iq^2 <= rated^2
