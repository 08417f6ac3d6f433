# Magnetic levitation with a current source (Khalil, Nonlinear Systems).
parameters: {m: 0.1, k: 0.001, g: 9.81, a: 0.05, L0: 0.01}
states: {y: [0.01, 0.09], v: [-0.5, 0.5]}
inputs: {i: [0, 12]}
dynamics: {y: v, v: g - k/m*v - L0*a*i^2/(2*m*(a + y)^2)}
period: 0.002
