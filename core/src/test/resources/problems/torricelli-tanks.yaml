# Two coupled tanks with Torricelli flow (Amira DTS200).
parameters: {S: 0.0154, c12: 1.0e-4, c2: 1.3e-4}
states: {h1: [0, 0.6], h2: [0.05, 0.4]}
inputs: {q: [0, 1e-4]}
define: {q12: c12*sign(h1 - h2)*sqrt(abs(h1 - h2))}
dynamics: {h1: (q - q12)/S, h2: (q12 - c2*sqrt(h2))/S}
period: 1
