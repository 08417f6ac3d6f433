# An FRC elevator with guessed gains, to calibrate against the simulated run in data/sysid-elevator.csv.
parameters:
  kS: 0.2        # V
  kV: 4          # V per m/s
  kA: 0.2        # V per m/s^2
  kG: 0.4        # V
  slack: 0.15    # V: the largest unmodelled load
  battery: 10    # V: the lowest battery voltage under load
  bottom: 0.02   # m, a little inside the hard stops
  top: 1.2
  speed: 2       # m/s
  error: 0.001   # m: the largest error in the measured height
  jitter: 0.03   # m/s: the largest error in the measured velocity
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
