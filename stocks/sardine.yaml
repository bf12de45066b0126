format: 1
name: Iberian sardine
source: "Rochet (2000), Does the concept of spawning per recruit make sense? Appendix."
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 0, last: 6, plus_group: true, fbar: [2, 5]}
at_age:
  basis: printed
  f: [0.0673, 0.1414, 0.3775, 0.7635, 0.9131, 0.7635, 0.7635]
  m: 0.33
  maturity: {curve: exponential, mean: 1, sd: 0.303}
  length:
    curve: increments
    first: 13.896347
    increments: [1.17, 3.81, 0.93, 1.05, 0.58, 2.20]
    basis: reconstructed
    source: The first length is that of the printed recruit weight, 0.0195 kg.
  stock_weight: {curve: length-weight, a: 0.00594, b: 3.0766, unit: g}
stock_recruit:
  table: data/sardine_sr.csv
  recruits_by: year_class
  source: >-
    ICES CM 2002/ACFM:06, through Myers' stock-recruitment database. It is not the assessment that the paper used,
    and differs from it materially: F in 1997 is 0.37 here, against 0.70.
simulation:
  basis: printed
  source: The appendix, and for the scenarios the three parameter sets of Table 3.
  fecundity: {a: 5.077, b: 3.666}
  fecundity_reading: constant  # the paper's Results hold the coefficient E constant for sardine
  length_weight: {a: 0.00594, b: 3.0766}
  egg_weight: 1.61e-6
  recruit_weight_sd: 0.003567
  mean_recruits: 4917000  # reconstructed: with these multipliers it gives both printed thresholds
  threshold_multipliers: [0.9, 0.4]
  slopes:
    low: 8.83
    median: 20.64
    high: 42.66
    basis: calibrated
    source: Solved from the printed classical Flow, Fmed and Fhigh, on an SPR curve rescaled to the printed CSPR.
  percent: 35
  largest_multiplier: 3
  default: set-3
  scenarios:
    set-1: {early_life: {incubation_days: 6, m: 0.25, r: 0.07, q: 0.082, p: 0.7}}
    set-2: {early_life: {incubation_days: 6, m: 0.11, r: 0.2, q: 0.22, p: 0.7}}
    set-3: {early_life: {incubation_days: 6, m: 0.25, r: 0.23, q: 0.25, p: 0.7}}
