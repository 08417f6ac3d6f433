# Gymnasium's Pendulum-v1, kept near upright. The map is the one that the environment steps by.
# gym_pendulum.py guards the environment with it.
parameters: {g: 10, m: 1, l: 1, dt: 0.05}
states:
  angle: [-0.3, 0.3]   # rad from upright
  speed: [-2, 2]       # rad/s; the environment clips only at 8
inputs:
  torque: [-2, 2]      # N m
disturbances:          # observations and actions are rounded to 32-bit floats
  angle_error: [-1e-5, 1e-5]
  speed_error: [-1e-5, 1e-5]
discrete: true
period: dt
define:
  next_speed: speed + (3*g/(2*l)*sin(angle) + 3/(m*l^2)*torque)*dt
dynamics:
  angle: angle + next_speed*dt + angle_error
  speed: next_speed + speed_error
start: [{angle: 0, speed: 0}]
