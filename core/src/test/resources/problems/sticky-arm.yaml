# WPILib's arm feedforward model, with static friction and a 40 A limit.
parameters: {kS: 0.25, kG: 0.9, kV: 1.95, kA: 0.06, R: 0.09}
states: {th: [-30deg, 110deg], w: [-5, 5]}
inputs: {volts: [-12, 12]}
dynamics: {th: w, w: (volts - kS*sign(w) - kG*cos(th) - kV*w)/kA}
require: [abs(volts - kV*w) <= 40*R]
period: 0.02
