# FRC arm from SysId's kS, kV, kA and kG, in radians from level and volts. Model: WPILib's feedforward.
parameters:
  kS: 0.2        # V
  kV: 1.9        # V per rad/s
  kA: 0.09       # V per rad/s^2
  kG: 0.6        # V, when level
  slack: 0.5     # V: a game piece, and all else that the four numbers miss
  battery: 10    # V that the motor can count on under load
  bottom: -0.5   # rad, a little inside the hard stops
  top: 1.9
  speed: 4       # rad/s
  error: 0.005   # rad: the most by which the encoder's angle is wrong
  jitter: 0.1    # rad/s: likewise its velocity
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
