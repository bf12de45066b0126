format: 1
name: West of Scotland cod (VIa)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/20-west-of-scotland.csv
  recruits_by: year_class
  recruit_age: 1
  years: {to: 1990}  # the series was extended after the paper, which does not print its years
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    ICES Northern Shelf demersal WG 2001.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 32, meaning: lifetime, basis: printed}
  age_at_maturity: 2.5
  m: 0.2
  spr0: 24.5
  group: East
  covariates: {temperature_celsius: 10.00}
known_oddities:
  - about: the years of stock_recruit leave out
    reason: the series is cut to the years that the paper could have had.
