# Ten actuated masses between two walls, joined by springs: a linear model with 20 coupled states.
states:
  x1: [-1, 1]
  v1: [-1, 1]
  x2: [-1, 1]
  v2: [-1, 1]
  x3: [-1, 1]
  v3: [-1, 1]
  x4: [-1, 1]
  v4: [-1, 1]
  x5: [-1, 1]
  v5: [-1, 1]
  x6: [-1, 1]
  v6: [-1, 1]
  x7: [-1, 1]
  v7: [-1, 1]
  x8: [-1, 1]
  v8: [-1, 1]
  x9: [-1, 1]
  v9: [-1, 1]
  x10: [-1, 1]
  v10: [-1, 1]
inputs:
  u1: [-0.5, 0.5]
  u2: [-0.5, 0.5]
  u3: [-0.5, 0.5]
  u4: [-0.5, 0.5]
  u5: [-0.5, 0.5]
  u6: [-0.5, 0.5]
  u7: [-0.5, 0.5]
  u8: [-0.5, 0.5]
  u9: [-0.5, 0.5]
  u10: [-0.5, 0.5]
dynamics:
  x1: v1
  v1: u1 - 2*x1 + x2
  x2: v2
  v2: u2 - 2*x2 + x1 + x3
  x3: v3
  v3: u3 - 2*x3 + x2 + x4
  x4: v4
  v4: u4 - 2*x4 + x3 + x5
  x5: v5
  v5: u5 - 2*x5 + x4 + x6
  x6: v6
  v6: u6 - 2*x6 + x5 + x7
  x7: v7
  v7: u7 - 2*x7 + x6 + x8
  x8: v8
  v8: u8 - 2*x8 + x7 + x9
  x9: v9
  v9: u9 - 2*x9 + x8 + x10
  x10: v10
  v10: u10 - 2*x10 + x9
alpha: 20
shape: any
