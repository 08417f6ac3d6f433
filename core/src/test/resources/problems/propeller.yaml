# A boat's surge with quadratic drag and a propeller (Fossen's handbook), in a current.
parameters: {m: 30, d1: 8, d2: 12, kT: 2.0e-5}
states: {x: [-10, 10], u: [-1.5, 1.5]}
inputs: {n: [-1200, 1500]}
disturbances: {current: [-0.2, 0.2]}
dynamics: {x: u + current, u: (kT*n*abs(n) - d1*u - d2*u*abs(u))/m}
period: 0.1
