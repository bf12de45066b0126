format: 1
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 0, last: 8, plus_group: false, fbar: [1, 3]}
lengths: {first: 2, last: 80, step: 2}
at_length:
  stock_weight: {curve: length-weight, a: 7.0e-6, b: 3}
  maturity: {curve: logistic, midpoint: 35, slope: 0.2}
  female_fraction: {curve: points, points: [[10, 0.4], [60, 0.9]]}
  selectivity: {curve: normal, mean: 20, sd: 8}
length_model:
  m: 0.4
  growth: {linf: 80, k: 0.2, beta: 5}
  recruits: {length: 7, sd: 2, steps: [1, 2]}
  f_status_quo: 0.5
stock_recruit:
  parameters:
    ricker: {a: 30, b: 0.001}
    fSSB: {beverton-holt: {steepness: 0.8, r0: 9000}}
settings: {yield: catch}
