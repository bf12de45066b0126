format: 1
name: North Sea cod (IV)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/18-north-sea.csv
  recruits_by: year_class
  recruit_age: 1
  years: {to: 1990}  # the series was extended after the paper, which does not print its years
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    ICES CM 1993/Assess:5; updated 2002.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 45, meaning: lifetime, basis: printed}
  age_at_maturity: 4
  m: 0.2
  spr0: 11.5
  group: East
  covariates: {temperature_celsius: 8.60}
known_oddities:
  - about: SSB or recruits are missing for the year class
    reason: the source does not give both for those years.
  - about: the years of stock_recruit leave out
    reason: the series is cut to the years that the paper could have had.
