format: 1
name: S. Grand Bank cod (3NO)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/03-s-grand-bank.csv
  recruits_by: year_class
  recruit_age: 3
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    Baird et al. NAFO SCR 92/75; Davis et al. NAFO SC WP 94/10.
    It is of the paper's vintage, but may not be its exact assessment.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 17, meaning: lifetime, basis: printed}
  age_at_maturity: 6
  m: 0.2
  spr0: 21.79
  group: West
  covariates: {temperature_celsius: 1.75}
known_oddities:
  - about: SSB or recruits are missing for the year class
    reason: the source does not give both for those years.
