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
    set: {uncertainty: bayes, model: [ricker, beverton-holt], name: "Southern hake, refitted to the reconstructed series"}
  cervino-indices:
    stocks: hake
    command: indices
    set: {index: [fSSB, EPct, EPexp], name: "Southern hake, reconstructed series"}
tables:
  "1":
    caption: >-
      Biology by length group. Our smooth curves are fitted through these means, so the table checks only that fit.
    layout: |
      row,length group,weight,maturity,female share,female maturity,EPexp,EPct
      1-10 cm,1-10 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      11-20 cm,11-20 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      21-30 cm,21-30 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      31-40 cm,31-40 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      41-50 cm,41-50 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      51-60 cm,51-60 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      61-70 cm,61-70 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      71-80 cm,71-80 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      81-90 cm,81-90 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      91-100 cm,91-100 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      101-110 cm,101-110 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      111-120 cm,111-120 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
      121-130 cm,121-130 cm,{weight},{maturity},{female share},{female maturity},{EPexp},{EPct}
  "2":
    caption: >-
      Posterior medians, all from curves refitted to series that are reconstructed from the 2019 assessment, as in
      Figures 4 and 5. The published a, b, tau and DIC are exchanged between the two egg rows.
    layout: |
      row,index (refitted curves),ricker a,ricker b,ricker tau,ricker h,ricker DIC,beverton-holt a,beverton-holt b,beverton-holt tau,beverton-holt h,beverton-holt DIC
      SSB,SSB,{ricker a},{ricker b},{ricker tau},{ricker h},{ricker DIC},{beverton-holt a},{beverton-holt b},{beverton-holt tau},{beverton-holt h},{beverton-holt DIC}
      fSSB,fSSB,{ricker a},{ricker b},{ricker tau},{ricker h},{ricker DIC},{beverton-holt a},{beverton-holt b},{beverton-holt tau},{beverton-holt h},{beverton-holt DIC}
      EPct,EPct,{ricker a},{ricker b},{ricker tau},{ricker h},{ricker DIC},{beverton-holt a},{beverton-holt b},{beverton-holt tau},{beverton-holt h},{beverton-holt DIC}
      EPexp,EPexp,{ricker a},{ricker b},{ricker tau},{ricker h},{ricker DIC},{beverton-holt a},{beverton-holt b},{beverton-holt tau},{beverton-holt h},{beverton-holt DIC}
  "3":
    caption: >-
      Reference points from the printed a and b, with the egg rows exchanged, on a length model with four calibrated
      inputs. They are the diamonds of Figure 7.
    layout: |
      row,index (printed a and b),F30%,F35%,F40%,ricker MSY,ricker Fmsy,ricker Fcrash,ricker SPRmsy,beverton-holt MSY,beverton-holt Fmsy,beverton-holt Fcrash,beverton-holt SPRmsy
      SSB,SSB,{F30%},{F35%},{F40%},{ricker MSY},{ricker Fmsy},{ricker Fcrash},{ricker SPRmsy},{beverton-holt MSY},{beverton-holt Fmsy},{beverton-holt Fcrash},{beverton-holt SPRmsy}
      fSSB,fSSB,{F30%},{F35%},{F40%},{ricker MSY},{ricker Fmsy},{ricker Fcrash},{ricker SPRmsy},{beverton-holt MSY},{beverton-holt Fmsy},{beverton-holt Fcrash},{beverton-holt SPRmsy}
      EPct,EPct,{F30%},{F35%},{F40%},{ricker MSY},{ricker Fmsy},{ricker Fcrash},{ricker SPRmsy},{beverton-holt MSY},{beverton-holt Fmsy},{beverton-holt Fcrash},{beverton-holt SPRmsy}
      EPexp,EPexp,{F30%},{F35%},{F40%},{ricker MSY},{ricker Fmsy},{ricker Fcrash},{ricker SPRmsy},{beverton-holt MSY},{beverton-holt Fmsy},{beverton-holt Fcrash},{beverton-holt SPRmsy}
figures:
  "1": {of: cervino-per-recruit/hake/biology.png, caption: "Maturity, sex ratio and eggs per gram at length, as curves through Table 1; weight and our calibrated selectivity are added, and the yearly sex ratios are not printed."}
  "2": {caption: "Recruitment, biomass and egg production in 1987-2008, reconstructed from the 2019 assessment with constant biology."}
  "3": {of: cervino-indices/hake/pairs.png, caption: "The four indices and recruitment against each other in 1987-2008; the correlations are above the paper's, because our biology is constant."}
  "4": {of: cervino-fits/hake/fits.png, caption: "Bayesian Ricker and Beverton-Holt fits to the reconstructed series, as in our Table 2, with 90% bands added."}
  "5": {caption: "Steepness: the boxes are our refit, as in our Table 2, and the diamonds follow from the paper's printed a and b."}
  "6": {of: cervino-per-recruit/hake/depletion.png, caption: "Each index per recruit as a share of unfished, with Fmax and the levels of 30, 35 and 40%, from the calibrated length model."}
  "7": {caption: "Fmsy with F35% and Fmax: the boxes are our refit, and the diamonds follow from the printed a and b, as in our Table 3."}
  "8": {of: cervino-per-recruit/hake/length_contributions.png, caption: "Each length's share of each index at no, half and present effort; mean lengths are marked by triangles, where the paper has lines."}
left_out:
  - "Figure 1's yearly sex ratios are not printed."
reasons:
  curve: our curve is fitted through these means
  smooth: a smooth curve does not pass through every group mean
  length-model: four inputs of the length model are calibrated
  approximation: the paper prints no growth, mortality or selectivity, so our length model only approximates its own
  fcrash: the paper prints no selectivity or discard curve, and Fcrash on SSB is the point most sensitive to them
  later-series: the paper does not print its series, and ours is reconstructed from a later assessment
  constant-biology: the reconstruction holds maturity and sex ratio constant through the years
  exchanged: printed in the other egg row; as printed, the two rows contradict the paper's own steepness and Table 3
  which-pair: the text gives 0.92 and 0.93 for SSB and egg production, without saying which index has which
  second-mention: the paper gives 0.94 elsewhere
