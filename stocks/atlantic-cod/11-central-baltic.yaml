format: 1
name: Central Baltic cod (25-32)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/11-central-baltic.csv
  recruits_by: year_class
  recruit_age: 2
  years: {to: 1990}  # the series was extended after the paper, which does not print its years
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    ICES Baltic demersal WG 2003.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 16, meaning: lifetime, basis: printed}
  age_at_maturity: 3
  m: 0.2
  spr0: 9.0
  group: East
  covariates: {temperature_celsius: 5.00}
known_oddities:
  - about: the years of stock_recruit leave out
    reason: the series is cut to the years that the paper could have had.
