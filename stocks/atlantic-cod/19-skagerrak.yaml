format: 1
name: Skagerrak cod (north IIIa)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/19-skagerrak.csv
  recruits_by: year_class
  recruit_age: 1
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    ICES CM 1993/Assess:5.
    It is of the paper's vintage, but may not be its exact assessment.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 56, meaning: lifetime, basis: printed}
  age_at_maturity: 3
  m: 0.2
  spr0: 27.50
  group: East
  covariates: {temperature_celsius: 6.50}
