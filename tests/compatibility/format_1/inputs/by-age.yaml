format: 1
name: A made-up assessment
source: Made up.
units: {numbers: thousands, weight: kg, biomass: tonnes, eggs: billions, energy: GJ}
ages: {first: 1, last: 5, plus_group: true, fbar: [2, 4]}
at_age:
  table: {file: at_age.csv, decimal: "."}
  m: 0.2
  maturity: {values: [0, 30, 80, 100, 100], unit: percent}
  length: {curve: von-bertalanffy, linf: 80, k: 0.3}
  fecundity: {curve: power, a: 2, b: 3.2}
  female_fraction: [0.5, 0.5, 0.5, 0.55, 0.6]
  liver_index: 0.05
  liver_energy: 25
  landed_fraction: [0.5, 0.9, 1, 1, 1]
  f_before_spawning: 0.1
  m_before_spawning: 0.1
  multiply: {fecundity: 1.1}
indices:
  viable_eggs: {of: TEP, times: [0.3, 0.5, 0.7, 1, 1]}
covariates: {table: surveys.csv, egg_survey: larvae, reference_length: 50}
stock_recruit:
  recruit_age: 1
  exclude: [2003]
  priors: {ricker: {log_a_mean: 0, b_min: 0, b_max: 0.01}}
settings: {biology_years: {last: 5}, selectivity_years: {from: 2015, to: 2018}, yield: landings, last_year: 2019}
management: {MBAL: 500, Bbuf: 700, Btarget: 1200, Fbuf: 0.8, Ftarget: 0.4}
advice: {index: SSB, blim: 500, bpa: 700, btrigger: 750, sigma: 0.2}
simulation:
  fecundity: {a: 1.29, b: 3.29}
  length_weight: {a: 0.0104, b: 3}
  egg_weight: 1.03e-6
  recruit_weight_sd: 0.02
  early_life: {incubation_days: 20, m: 0.2, r: 0.232, q: 0.15, p: 0.38}
  scenarios: {cohort: {}, yearly: {effect: year, variability: false}}
