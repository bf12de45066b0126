format: 1
name: North Sea plaice
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit:
  table: data/plaice_sr.csv
  recruits_by: year_class
  recruit_age: 1
  source: >-
    ICES North Sea demersal working group, 2002, through Myers' stock-recruitment database.
    It is not the assessment that the paper used, and does not reach back to 1947-49.
growth_rate:
  age_at_maturity: 3
  m: 0.1
  spr0: 6.0
  source: Myers' stock-recruitment database.
life_table:
  basis: printed
  source: "Rochet (2000), May life history traits be used as indices of population viability? Appendix 2, Table 1."
  recruit_age: 2
  periods:
    1947-49:
      p0: 7.15e-5
      p1: 0.883
      age_at_maturity: 4
      fecundity: {a: 0.374, b: 3.169}
      lengths: [29, 32, 35, 36, 40, 42, 44, 47, 51, 52, 52.5, 53, 53, 53, 53]
      z: 0.3
      observed: {PS: 0.389, PRS: 0.51}
    1977-85:
      p0: 2.37e-5
      p1: 0.649
      age_at_maturity: 3
      fecundity: {a: 3.356, b: 2.732}
      lengths: [30.9, 33.6, 36.5, 38.8, 40.5, 41.9, 43.3, 45.2, 46.1, 46.8, 49.3, 49.1, 50.9, 50.9, 50.9]
      z: [0.59, 0.63, 0.62, 0.54, 0.49, 0.44, 0.40, 0.41, 0.39, 0.42, 0.40, 0.41, 0.41, 0.49]
      observed: {PS: 0.621, PRS: 0.556}
  alternatives:
    reconstructed:
      basis: reconstructed
      source: P1 in 1977-85 is fitted to its lambda (0.761, where 0.649 is printed), and the fractions of the ages at maturity to Table 2's PRS.
      periods:
        1947-49: {age_at_maturity: 4.26}
        1977-85: {age_at_maturity: 3.444, p1: 0.761}
