format: 1
name: "Rochet, May life history traits be used as indices of population viability?"
jobs:
  rochet-ltre-printed:
    stocks: [plaice, dover-sole, greenland-halibut]
    command: ltre
    figures: false
  rochet-ltre-levels:
    stocks: [plaice, dover-sole, greenland-halibut]
    command: ltre
    set: {inputs: reconstructed, structure: table-2, midpoint: re-split}
    figures: false
  rochet-ltre-contributions:
    stocks: [plaice, dover-sole, greenland-halibut]
    command: ltre
    set: {inputs: reconstructed, midpoint: re-split}
tables:
  "1":
    caption: >-
      Growth rate, and the observed shares of spawners (PS) and repeat spawners (PRS). The reconstructed inputs, which
      Table 2 and the figures use, have fitted ages at maturity, and a fitted P1 for plaice in 1977-85.
    layout: |
      row,population,lambda from reconstructed inputs,lambda from printed inputs,observed PS,observed PRS
      plaice 1947-49,North Sea plaice 1947-49,{lambda},{lambda from printed inputs},{observed PS},{observed PRS}
      plaice 1977-85,North Sea plaice 1977-85,{lambda},{lambda from printed inputs},{observed PS},{observed PRS}
      dover-sole 1947-49,California Dover sole 1947-49,{lambda},{lambda from printed inputs},not available,not available
      dover-sole 1985-91,California Dover sole 1985-91,{lambda},{lambda from printed inputs},not available,not available
      greenland-halibut 1975-80,Labrador Greenland halibut 1975-80,{lambda},{lambda from printed inputs},{observed PS},{observed PRS}
      greenland-halibut 1990-95,Labrador Greenland halibut 1990-95,{lambda},{lambda from printed inputs},{observed PS},{observed PRS}
  "2":
    caption: >-
      Changes in the asymptotic PS and PRS, and what each parameter adds to them. Every number uses the reconstructed
      inputs, and the formula that is inferred from this table.
    layout: |
      row,quantity (reconstructed inputs),North Sea plaice,Dover sole,Greenland halibut
      PS change,Change in PS,{PS later/plaice} - {PS earlier/plaice} = {plaice},{PS later/dover-sole} - {PS earlier/dover-sole} = {dover-sole},{PS later/greenland-halibut} - {PS earlier/greenland-halibut} = {greenland-halibut}
      PS from age at maturity,from age at maturity,{plaice},{dover-sole},{greenland-halibut}
      PS from P1,from P1,{plaice},{dover-sole},{greenland-halibut}
      PS from Z,from Z,{plaice},{dover-sole},{greenland-halibut}
      PRS change,Change in PRS,{PRS later/plaice} - {PRS earlier/plaice} = {plaice},{PRS later/dover-sole} - {PRS earlier/dover-sole} = {dover-sole},{PRS later/greenland-halibut} - {PRS earlier/greenland-halibut} = {greenland-halibut}
      PRS from Z,from Z,{plaice},{dover-sole},{greenland-halibut}
figures:
  "2": {of: rochet-ltre-contributions/plaice/contributions_length.png, caption: "Plaice: changes in the parameters, and their contributions to lambda, with fecundity split into a, b and length; P1 in 1977-85 is fitted (0.761, where 0.649 is printed), and exact contributions are added."}
  "3a": {of: rochet-ltre-contributions/plaice/contributions_fecundity.png, caption: "Plaice, with fecundity at age as one parameter; P1 in 1977-85 is fitted (0.761, where 0.649 is printed), as are the fractions of the ages at maturity."}
  "3b": {of: rochet-ltre-contributions/dover-sole/contributions_fecundity.png, caption: "Dover sole, with fecundity at age as one parameter; the fractions of the ages at maturity are fitted."}
  "3c": {of: rochet-ltre-contributions/greenland-halibut/contributions_fecundity.png, caption: "Greenland halibut, with fecundity at age as one parameter; the fractions of the ages at maturity are fitted."}
  "4": {of: rochet-ltre-contributions/plaice/contributions_by_age.png, caption: "Plaice: changes in mortality, length and fecundity by year since maturity, and their contributions; P1 in 1977-85 is fitted, and length and fecundity cannot be summed."}
left_out:
  - "Figure 1 is a diagram."
reasons:
  observed: a field observation, whose data are not printed
  fractions: the printed ages at maturity have lost their fractions
  fractions-and-p1: the printed ages at maturity have lost their fractions, and P1 appears misprinted
  reconstructed: the fractions of the ages at maturity, and the later P1 of plaice, are fitted to Tables 1 and 2
  inferred: it rests on fitted inputs, and on a formula for PS and PRS that is inferred from Table 2
  last-digit: it is off by about one unit of the last printed digit
  ps-parts: the paper seems to have used equation 3's derivatives here, which come within 5% for sole and halibut
  prs-parts: no one formula or midpoint that was tried gives this row for all three stocks
