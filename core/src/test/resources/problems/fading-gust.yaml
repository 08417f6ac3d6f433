# A stable mode that no input reaches, and an alpha that is a function: a drone holds station as a gust dies away.
states: {x: [-1, 1], v: [-2, 2], gust: [-1, 1]}
inputs: {thrust: [-2, 2]}
parameters: {fade: 2}
dynamics:
  x: v
  v: thrust + gust
  gust: -gust/fade
alpha: 10*h + 5*h^3
