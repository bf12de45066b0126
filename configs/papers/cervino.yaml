format: 1
name: "Cerviño et al., Impact of egg production and stock structure on MSY reference points and its management implications for southern hake"
jobs:
  cervino-given:
    stocks: hake
    command: brp
    set: {model: [ricker, beverton-holt]}
    figures: false
  cervino-per-recruit:
    stocks: hake
    command: spr
  cervino-refit:
    stocks: hake
    command: brp
    set: {refit: true, uncertainty: bayes, model: [ricker, beverton-holt]}
  cervino-fits:
    stocks: hake
    command: fit-sr
    set: {uncertainty: bayes, model: [ricker, beverton-holt]}
  cervino-indices:
    stocks: hake
    command: indices
    set: {index: [fSSB, EPct, EPexp]}
figures:
  "1": {of: cervino-per-recruit/hake/biology.png, caption: "Biology at length."}
  "2": {of: cervino-indices/hake/series.png, caption: "Recruitment and the four indices, reconstructed."}
  "3": {of: cervino-indices/hake/pairs.png, caption: "Correlations of the reconstructed indices."}
  "4": {of: cervino-fits/hake/fits.png, caption: "Bayesian fits."}
  "5": {of: cervino-refit/hake/posterior_steepness.png, caption: "Steepness."}
  "6": {of: cervino-per-recruit/hake/depletion.png, caption: "Output per recruit."}
  "7": {of: cervino-refit/hake/posterior_Fmsy.png, caption: "Fmsy."}
  "8": {of: cervino-per-recruit/hake/length_contributions.png, caption: "Contribution of each length."}
left_out:
  - "Table 2's a, b, tau and DIC are refitted to a reconstruction from a later assessment. Its h, and Table 3, use the printed a and b, with the egg rows exchanged."
  - "Figure 1's yearly sex ratios are not printed."
