format: 1
name: Iceland cod (Va)
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/14-iceland.csv
  recruits_by: year_class
  recruit_age: 3
  years: {to: 1990}  # the series was extended after the paper, which does not print its years
  exclude: [1955, 1956, 1957]  # missing from the source, which misfiles later recruits by three years; they are realigned
  source: >-
    Myers, Bridson and Barrowman (1995), Can. Tech. Rep. Fish. Aquat. Sci. 2024, as later updated, from:
    Hafrannsoknastofnun 1993; Schopka 1994; updated 2001.
    It is not the exact assessment that the paper used.
growth_rate:
  source: Myers, Mertz and Fowlow (1996), Table 1. Unfished SPR and M are from Myers' stock-recruitment database.
  slope: {value: 22, meaning: lifetime, basis: printed}
  age_at_maturity: 7
  m: 0.2
  spr0: 17
  group: East
  covariates: {temperature_celsius: 5.80}
