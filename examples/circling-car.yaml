# A car at a fixed speed that steers round a block. Learn it with --pieces 8.
# This is dubins-car.yaml with the heading declared as an angle.
states: {x: [-5, 20], y: [-5, 20], th: [-pi, pi]}
wrap: [th]
inputs: {u: [-0.5, 0.5]}
dynamics: {x: cos(th), y: sin(th), th: u}
avoid:
  - {x: [4, 6], y: [4, 6]}
start: {x: 12, y: 12, th: 0}
alpha: 2
nominal: {u: '3*sin(atan2(5 - y, 5 - x) - th)'}   # straight at the obstacle
