format: 1
name: E. Scotian Shelf cod (4VsW)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/07-e-scotian-shelf.csv
  recruits_by: year_class
  recruit_age: 1
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    Fanning and MacEachern CAFSAC 91/44; Mohn and MacEachern DFO 1994.
    It is of the paper's vintage, but may not be its exact assessment.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 49, meaning: lifetime, basis: printed}
  age_at_maturity: 6
  m: 0.2
  spr0: 9.83
  group: West
  covariates: {temperature_celsius: 3.75}
known_oddities:
  - about: SSB or recruits are missing for the year class
    reason: the source does not give both for those years.
