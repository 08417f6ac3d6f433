# One state: a harvested stock that collapses below a threshold (the Allee effect).
states: {stock: [5, 120]}
inputs: {harvest: [0, 10]}
parameters: {growth: 0.1, capacity: 100, threshold: 20}
dynamics:
  stock: growth*stock*(1 - stock/capacity)*(stock/threshold - 1) - harvest
alpha: 2
