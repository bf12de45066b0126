format: 1
name: North Sea cod
source: "Rochet (2000), Does the concept of spawning per recruit make sense? Appendix."
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 1, last: 15, plus_group: false, fbar: [2, 8]}
at_age:
  basis: printed
  source: Ages 1 to 10 are tabulated. Older fish repeat the values of age 10, and are dropped after age 15.
  f: [0.065, 0.546, 0.712, 0.637, 0.591, 0.672, 0.67, 0.64, 0.794, 0.548, 0.548, 0.548, 0.548, 0.548, 0.548]
  m: [0.8, 0.35, 0.25, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2]
  maturity: {curve: normal, mean: 3.67, sd: 1.31}
  length:
    curve: increments
    first: 38.921503
    increments: [7.96, 12.58, 14.84, 13.37, 6.33, 4.21, 3.83, 4.37, 1.36]
    basis: reconstructed
    source: The first length is that of the printed recruit weight, 0.6132 kg.
  stock_weight: {curve: length-weight, a: 0.0104, b: 3, unit: g}
stock_recruit:
  table: data/cod_sr.csv
  recruits_by: year_class
  source: >-
    ICES North Sea demersal working group, 2002, through Myers' stock-recruitment database.
    It is not the assessment that the paper used, which was that of 1998.
simulation:
  basis: printed
  source: The appendix, and for the scenarios the twelve parameter sets of Figure 6.
  fecundity: {a: 1.29, b: 3.29}
  length_weight: {a: 0.0104, b: 3}
  egg_weight: 1.03e-6
  recruit_weight_sd: 0.06155
  mean_recruits: 393159  # reconstructed: with these multipliers it gives both printed thresholds
  threshold_multipliers: [0.8, 0.4]
  early_life: {incubation_days: 20, p: 0.38}
  default: set-4
  scenarios:
    set-1: {early_life: {m: 0.25, r: 0.07, q: 0.056}, variability: false}
    set-2: {early_life: {m: 0.25, r: 0.25, q: 0.15}}
    set-3: {early_life: {m: 0.25, r: 0.07, q: 0.056}}
    set-4: {early_life: {m: 0.2, r: 0.232, q: 0.15}}
    set-5: {early_life: {m: 0.11, r: 0.22, q: 0.14}}
    set-6: {early_life: {m: 0.25, r: 0.07, q: 0.056}, density_dependent_growth: true}
    set-7: {early_life: {m: 0.25, r: 0.07, q: 0.056}, variability: false, density_dependent_growth: true}
    set-8: {early_life: {m: 0.25, r: 0.25, q: 0.15}, effect: year}
    set-9: {early_life: {m: 0.25, r: 0.07, q: 0.056}, effect: year}
    set-10: {early_life: {m: 0.2, r: 0.232, q: 0.15}, effect: year}
    set-11: {early_life: {m: 0.11, r: 0.22, q: 0.14}, effect: year}
    set-12: {early_life: {m: 0.25, r: 0.07, q: 0.056}, effect: year, density_dependent_growth: true}
known_oddities:
  - about: SSB or recruits are missing for the year class
    reason: the source does not give both for those years.
