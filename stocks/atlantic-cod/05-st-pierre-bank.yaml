format: 1
name: St. Pierre Bank cod (3Ps)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/05-st-pierre-bank.csv
  recruits_by: year_class
  recruit_age: 3
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    Bishop et al. CAFSAC Res. Doc. 91/36; Davis and Lundrigan DFO 1994.
    It is of the paper's vintage, but may not be its exact assessment.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 23, meaning: lifetime, basis: printed}
  age_at_maturity: 6
  m: 0.2
  spr0: 16.52
  group: West
  covariates: {temperature_celsius: 2.50}
