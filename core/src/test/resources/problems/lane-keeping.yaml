# Five nonlinear states that do not come apart: a single-track car with linear tyres and varying speed, in a lane.
states: {offset: [-1, 1], heading: [-0.1, 0.1], vx: [15, 25], vy: [-1, 1], yaw_rate: [-0.3, 0.3]}
inputs: {steer: [-0.1, 0.1], acceleration: [-4, 2]}
parameters: {mass: 1500, inertia: 2500, lf: 1.2, lr: 1.5, Cf: 90000, Cr: 100000}
define:
  front: Cf*(steer - (vy + lf*yaw_rate)/vx)
  rear: -Cr*(vy - lr*yaw_rate)/vx
dynamics:
  offset: vx*sin(heading) + vy*cos(heading)
  heading: yaw_rate
  vx: acceleration + vy*yaw_rate
  vy: (front + rear)/mass - vx*yaw_rate
  yaw_rate: (lf*front - lr*rear)/inertia
