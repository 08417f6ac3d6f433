# Equilibria only on a wall: a car that may not reverse must stop before a line.
states: {distance: [0, 100], speed: [0, 30]}
inputs: {acceleration: [-6, 2]}
dynamics:
  distance: -speed
  speed: acceleration
alpha: 10
