format: 1
name: Southern hake
source: >-
  Cerviño et al. (2013), Impact of egg production and stock structure on MSY reference points.
  The paper prints no growth, mortality or selectivity, so this approximates its assessment and does not rerun it.
units: {numbers: millions, weight: kg, biomass: kt, eggs: billions}
ages: {first: 0, last: 15, plus_group: false, fbar: [1, 3]}
lengths: {first: 1, last: 129, step: 1}
at_length:
  basis: reconstructed
  source: Curves through the group means of Table 1.
  stock_weight: {curve: length-weight, a: 6.59e-6, b: 3.01721}
  maturity: {curve: logistic, midpoint: 36.71, slope: 0.2136}
  female_maturity: {curve: logistic, midpoint: 44.36, slope: 0.2974}
  female_fraction:
    curve: points
    points: [[6, 0.4], [16, 0.42], [26, 0.5], [36, 0.43], [46, 0.58], [56, 0.93], [66, 1]]
  selectivity:
    curve: logistic
    midpoint: 12.78
    slope: 0.193
    basis: calibrated
    source: Fitted to the published Ricker MSY and Fmsy for SSB. One curve stands for landings and discards.
length_model:
  source: M is assumed. Linf and k are ICES values, quoted by Scott, Jardim, Millar and Cerviño (2016).
  steps_per_year: 4
  spawning_step: 2
  m: 0.4
  growth:
    linf: 130
    k: 0.164
    beta: 2.86
    basis: calibrated
    source: beta is fitted to the published Ricker steepness for EPexp.
  recruits:
    length: 6.63
    sd: 2
    steps: [1, 2]
    basis: calibrated
    source: The length is fitted to the published Ricker steepness for SSB.
  f_status_quo: 0.7
  reconstruct: true
indices:
  EPct:
    of: fSSB
    unit: eggs/g
    times: {curve: polynomial, coefficients: [-1.585, -0.3292, 0.01373], shift: -0.5, zero_below: 30, within: [40, 80]}
    basis: reconstructed
    source: Eggs per gram through Table 1, held constant outside the observed 40 to 80 cm.
  EPexp:
    of: fSSB
    unit: eggs/g
    times: {curve: polynomial, coefficients: [-1.585, -0.3292, 0.01373], shift: -0.5, zero_below: 30}
    basis: reconstructed
    source: The same curve, extrapolated.
stock_recruit:
  table: data/hake_sr.csv
  recruits_by: year_class
  years: {from: 1987, to: 2008}
  source: >-
    The series is ICES's 2019 assessment of hke.27.8c9a, and not that of 2010, which the paper used.
    The parameters are Table 2's, with a and b exchanged between the two egg rows: as printed, those rows
    contradict the table's own steepness and Table 3.
  parameters:
    SSB: {ricker: {a: 15.12, b: 0.0656}, beverton-holt: {a: 97.35, b: 2.98}}
    fSSB: {ricker: {a: 19.50, b: 0.0813}, beverton-holt: {a: 90.84, b: 1.44}}
    EPct: {ricker: {a: 0.54, b: 0.0021}, beverton-holt: {a: 86.47, b: 33.52}}   # printed under EPexp
    EPexp: {ricker: {a: 0.48, b: 0.0018}, beverton-holt: {a: 85.96, b: 34.56}}  # printed under EPct
  priors:
    ricker: {log_a_mean: 0, log_a_precision: 0.001, b_min: 0, b_max: 2, tau_shape: 1, tau_rate: 0.1, basis: printed}
    beverton-holt: {log_a_mean: 0, log_a_precision: 0.001, b_min: 0, b_max: 1000, tau_shape: 1, tau_rate: 0.1, basis: printed}
settings:
  yield: catch
