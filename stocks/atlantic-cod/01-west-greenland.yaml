format: 1
name: West Greenland cod (1)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/01-west-greenland.csv
  recruits_by: year_class
  recruit_age: 3
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    NAFO SCR 83/VI/60; ICES CM 1990/Assess:12; ICES CM 1996/Assess:15.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 12, meaning: lifetime, basis: printed}
  age_at_maturity: 6
  m: 0.2
  spr0: 18.3
  group: West
  covariates: {temperature_celsius: 1.75}
