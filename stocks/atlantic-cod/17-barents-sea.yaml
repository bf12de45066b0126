format: 1
name: Barents Sea cod (I)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/17-barents-sea.csv
  recruits_by: year_class
  recruit_age: 3
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    ICES Arctic Fisheries WG 1965-1996.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 33, meaning: lifetime, basis: printed}
  age_at_maturity: 7.5
  m: 0.2
  spr0: 19.00
  group: East
  covariates: {temperature_celsius: 4.00}
