format: 1
units: {numbers: thousands, weight: kg, biomass: tonnes}
stock_recruit: {table: sr.csv, recruits_by: year_class, recruit_age: 1, years: {from: 1999, to: 2018}}
growth_rate: {age_at_maturity: 3, m: 0.2, spr0: 6, group: East, covariates: {temperature: 8}}
life_table:
  basis: calibrated
  recruit_age: 2
  periods:
    early: {p0: 7.0e-5, p1: 0.9, age_at_maturity: 4.3, fecundity: {a: 0.4, b: 3.2}, lengths: [29, 32, 35, 37], z: 0.3, observed: {PS: 0.4}}
    late: {lambda: 1.1, p1: 0.75, age_at_maturity: 3.4, fecundity: {a: 3, b: 2.7}, lengths: [31, 34, 37, 39], z: [0.6, 0.6, 0.5], cv: {z: 0.1}}
  alternatives:
    later: {periods: {late: {age_at_maturity: 4}}}
