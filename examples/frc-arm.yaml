# An FRC arm, from SysId's kS, kV, kA and kG. The angle is in radians from level. Model: WPILib's feedforward.
parameters:
  kS: 0.2        # V
  kV: 1.9        # V per rad/s
  kA: 0.09       # V per rad/s^2
  kG: 0.6        # V, when level
  slack: 0.5     # V: the largest unmodelled load, such as a game piece
  battery: 10    # V: the lowest battery voltage under load
  bottom: -0.5   # rad, a little inside the hard stops
  top: 1.9
  speed: 4       # rad/s
  error: 0.005   # rad: the largest error in the measured angle
  jitter: 0.1    # rad/s: the largest error in the measured velocity
  lag: 0.01      # s from reading the encoder until the voltage acts
states: {angle: [bottom, top], velocity: [-speed, speed]}
inputs: {volts: [-battery, battery]}
disturbances: {friction: [-kS, kS], load: [-slack, slack]}
dynamics:
  angle: velocity
  velocity: (volts - kG*cos(angle) - kV*velocity - friction - load)/kA
period: 0.02
noise: {angle: error, velocity: jitter}
delay: lag
