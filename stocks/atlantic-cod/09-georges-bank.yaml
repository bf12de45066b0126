format: 1
name: Georges Bank cod (5Z)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/09-georges-bank.csv
  recruits_by: year_class
  recruit_age: 1
  years: {to: 1990}  # the series was extended after the paper, which does not print its years
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    24th Northeast Regional Stock Assessment Workshop 1997.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 11, meaning: lifetime, basis: printed}
  age_at_maturity: 2
  m: 0.2
  spr0: 27.13
  group: West
  covariates: {temperature_celsius: 8.00}
known_oddities:
  - about: the years of stock_recruit leave out
    reason: the series is cut to the years that the paper could have had.
