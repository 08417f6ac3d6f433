# An FRC elevator, from SysId's kS, kV, kA and kG, in metres and volts. Model: WPILib's feedforward.
parameters:
  kS: 0.25       # V
  kV: 4.8        # V per m/s
  kA: 0.2        # V per m/s^2
  kG: 0.45       # V
  slack: 0.5     # V: the largest unmodelled load, such as a game piece
  battery: 10    # V: the lowest battery voltage under load
  bottom: 0.02   # m, a little inside the hard stops
  top: 1.4
  speed: 2       # m/s
  error: 0.001   # m: the largest error in the measured height
  jitter: 0.03   # m/s: the largest error in the measured velocity
  lag: 0.01      # s from reading the encoder until the voltage acts
states: {height: [bottom, top], velocity: [-speed, speed]}
inputs: {volts: [-battery, battery]}
disturbances: {friction: [-kS, kS], load: [-slack, slack]}
dynamics:
  height: velocity
  velocity: (volts - kG - kV*velocity - friction - load)/kA
fallback: {volts: kG}
period: 0.02
noise: {height: error, velocity: jitter}
delay: lag
