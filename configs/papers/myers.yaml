format: 1
name: "Myers, Mertz and Fowlow, The population growth rate of Atlantic cod at low abundance (NAFO SCR Doc. 96/40)"
jobs:
  myers-paper:
    stocks: atlantic-cod
    command: rm
    set: {paper: true, draws: 200}
    figures: false
  myers-series:
    stocks: [02-labrador, 14-iceland, 15-irish-sea]
    command: rm
    set: {paper: true, draws: 200}
figures:
  "1": {of: myers-series/02-labrador/euler_lotka.png, caption: "Equation 8. The ages that the paper plots are lost."}
  "3a": {of: myers-series/02-labrador/stock_recruit.png, caption: "Labrador."}
  "3b": {of: myers-series/14-iceland/stock_recruit.png, caption: "Iceland."}
  "3c": {of: myers-series/15-irish-sea/stock_recruit.png, caption: "Irish Sea."}
  "4": {of: myers-paper/_all/rm_and_slope.png, caption: "Growth rate and slope."}
  "5": {of: myers-paper/_all/against_temperature_celsius.png, caption: "Against bottom temperature."}
  "6": {of: myers-paper/_all/against_age.png, caption: "Against age at maturity."}
  "7": {of: myers-paper/_all/age_against_temperature_celsius.png, caption: "Age at maturity against temperature."}
  "8": {of: myers-paper/_all/ricker_and_median.png, caption: "Ricker and median slopes."}
  "9": {of: myers-paper/_all/against_temperature_celsius_median.png, caption: "Median slopes against temperature."}
left_out:
  - "Figure 2 is a map, and is left out."
  - "The captions of Figures 4, 6 and 7 are lost, so their content follows the text. Of the stocks in Figure 3, only the Irish Sea is named."
  - "Table 1's r_m is computed from its printed slopes; the slopes are scored by refitting the series."
