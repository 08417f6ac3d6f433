states: {p: [-1, 1], v: [-1, 1]}
inputs: {volts: [-12, 12], tilt: [-10deg, 10deg]}
dynamics:
  p: v
  v: volts - 2*v - 0.1*sign(v) + sin(tilt) - interp(v, [-1, 0, 1], [-0.2, 0, 0.3])
require: ["(volts - 2*v)^2 + sin(tilt)^2 <= 1"]
period: 0.02
