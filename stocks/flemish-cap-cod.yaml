format: 1
name: Flemish Cap cod
source: >-
  NAFO SCR Doc. 15/033, as tabulated by the ICES Methods Working Group (github.com/ices-eg/wg_MGWG). It is a later
  assessment than the one that Marshall et al. (2003) used.
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 1, last: 8, plus_group: true}
at_age:
  table: data/flemish_cap_cod_at_age.csv
known_oddities:
  - about: stock_weight is zero for age 1 in 2002
    reason: it is zero in the source, and no fish of that age are mature.
  - about: stock_weight is empty for age 7 in 2005
    reason: the source has no weight there, so the SSB of 2005 is not known.
  - about: missing for the year class 2005
    reason: the source lacks a weight for 2005.
  - about: SSB is missing or zero in 2005
    reason: the source lacks a weight for 2005.
