# FRC elevator with guessed gains, to calibrate against the simulated run in data/sysid-elevator.csv.
parameters:
  kS: 0.2        # V
  kV: 4          # V per m/s
  kA: 0.2        # V per m/s^2
  kG: 0.4        # V
  slack: 0.15    # V: all that the four numbers miss
  battery: 10    # V that the motor can count on under load
  bottom: 0.02   # m, a little inside the hard stops
  top: 1.2
  speed: 2       # m/s
  error: 0.001   # m: the most by which the encoder's height is wrong
  jitter: 0.03   # m/s: likewise its velocity
  lag: 0.01      # s from reading the encoder until the voltage acts
states: {height: [bottom, top], velocity: [-speed, speed]}
inputs: {volts: [-battery, battery]}
disturbances: {load: [-slack, slack]}
dynamics:
  height: velocity
  velocity: (volts - kG - kS*sign(velocity) - kV*velocity - load)/kA
fallback: {volts: kG}
period: 0.02
noise: {height: error, velocity: jitter}
delay: lag
