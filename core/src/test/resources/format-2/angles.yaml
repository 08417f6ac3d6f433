states: {th: [-pi, pi], w: [-2, 2], turns: [0, 1]}
wrap: [th]
open: {turns: both}
inputs: {u: [-2, 2]}
dynamics: {th: w, w: u - sin(th), turns: w/(2*pi)}
