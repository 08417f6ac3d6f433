# A holonomic cart that needs room to brake, with obstacles from live laser scans. Run it with:
# polycbf follow office-follow.yaml --scans data/office.log --radius 0.15 --clear 0.25
states: {x: [-1, 9], y: [-1, 7], vx: [-1, 1], vy: [-1, 1]}
inputs: {ax: [-2, 2], ay: [-2, 2]}
dynamics: {x: vx, y: vy, vx: ax, vy: ay}
alpha: 10
