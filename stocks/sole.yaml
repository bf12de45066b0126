format: 1
name: Bay of Biscay sole
source: "Rochet (2000), Does the concept of spawning per recruit make sense? Appendix."
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 0, last: 8, plus_group: true, fbar: [2, 6]}
at_age:
  basis: printed
  f: [0.0189, 0.0505, 0.208, 0.3709, 0.7077, 0.6046, 0.4735, 0.5527, 0.5527]
  m: 0.1
  maturity: {curve: normal, mean: 2.5, sd: 0.3}
  length:
    curve: increments
    first: 9.777657
    increments: [7.93, 6.29, 4.99, 3.96, 3.14, 2.49, 1.97, 1.56]
    basis: reconstructed
    source: The first length is that of the printed recruit weight, 0.00672 kg.
  stock_weight: {curve: length-weight, a: 0.00482, b: 3.17533, unit: g}
stock_recruit:
  table: data/sole_sr.csv
  recruits_by: year_class
  recruit_age: 2
  source: >-
    ICES Southern Shelf demersal working group, 2004 or later, through Myers' stock-recruitment database.
    It is not the assessment that the paper used. The source gives the recruits' age as 1, but its layout implies 2.
simulation:
  basis: printed
  source: The appendix, and for the scenarios the three parameter sets of Table 3.
  fecundity: {a: 0.0805, b: 4.168}
  length_weight: {a: 0.00482, b: 3.17533}
  egg_weight: 9.66e-7
  recruit_weight_sd: 0.000669
  mean_recruits: 50388  # reconstructed: with these multipliers it gives both printed thresholds
  threshold_multipliers: [0.5, 0.3]
  slopes:
    low: 2.567
    median: 3.579
    high: 4.733
    basis: calibrated
    source: Solved from the printed classical Flow, Fmed and Fhigh, on an SPR curve rescaled to the printed CSPR.
  default: set-1
  scenarios:
    set-1: {early_life: {incubation_days: 9, m: 0.2, r: 0.2, q: 0.21, p: 0.38}}
    set-2: {early_life: {incubation_days: 14, m: 0.25, r: 0.07, q: 0.08, p: 0.38}}
    set-3: {early_life: {incubation_days: 14, m: 0.25, r: 0.21, q: 0.2, p: 0.38}}
