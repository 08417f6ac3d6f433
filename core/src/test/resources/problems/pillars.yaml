# Boxes to avoid in the middle of the room, with starts behind them: a robot that is commanded by velocity.
states: {x: [0, 10], y: [0, 6]}
inputs: {vx: [-1, 1], vy: [-1, 1]}
dynamics: {x: vx, y: vy}
avoid:
  - {x: [4, 6], y: [2, 4]}
  - {x: [1.5, 2.5], y: [2.5, 3.5]}
start:
  - {x: 7, y: 3}
  - {x: 9, y: 1}
alpha: 5
