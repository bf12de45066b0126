format: 1
name: Icelandic cod
source: >-
  ICES CM 2017/ACOM:08, Tables 9.4, 9.5, 9.11 and 9.12. It is a much later assessment than the one that
  Marshall et al. (2003) used.
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 3, last: 14, plus_group: false, fbar: [5, 10]}
at_age:
  table: data/icelandic_cod_at_age.csv
  rebuild: true  # a change of M keeps the catches
  if_empty: {maturity: 0}
  source: Six maturities at age 3 are empty in the source, and are assumed to be zero.
stock_recruit:
  table: data/icelandic_cod_sr.csv
  recruits_by: year_class
  spawners: at_age
  source: >-
    The listed SSB is presumably taken at spawning, but the source gives no spawning time. SSB at the start
    of the year is used, so that the curves match the per-recruit values.
known_oddities:
  - about: for age 11 in 1961
    reason: the source prints 0.75 kg, and it is kept as printed.
  - about: f or n is missing for 2017
    reason: the assessment was made in 2017, and has no F for that year.
  - about: times the listed SSB
    reason: the listed SSB is presumably taken at spawning, and the tables are for the start of the year.
