format: 1
name: S. Gulf of St. Lawrence cod (4TVn)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/06-s-gulf-st-lawrence.csv
  recruits_by: year_class
  recruit_age: 3
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    Chouinard and Frechet 1994; Sinclair et al. DFO Res. Doc. 94/77.
    It is of the paper's vintage, but may not be its exact assessment.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 9, meaning: lifetime, basis: printed}
  age_at_maturity: 7
  m: 0.2
  spr0: 8.21
  group: West
  covariates: {temperature_celsius: 1.75}
known_oddities:
  - about: SSB or recruits are missing for the year class
    reason: the source does not give both for those years.
