format: 1
name: Faroe Plateau cod (Vb)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/13-faroe-plateau.csv
  recruits_by: year_class
  recruit_age: 2
  years: {to: 1990}  # the series was extended after the paper, which does not print its years
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    ICES North-Western WG 2001.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 21, meaning: lifetime, basis: printed}
  age_at_maturity: 4
  m: 0.2
  spr0: 22.25
  group: East
  covariates: {temperature_celsius: 7.40}
known_oddities:
  - about: the years of stock_recruit leave out
    reason: the series is cut to the years that the paper could have had.
