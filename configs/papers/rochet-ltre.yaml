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
figures:
  "2": {of: rochet-ltre-contributions/plaice/contributions_length.png, caption: "Plaice, by a, b and lengths."}
  "3a": {of: rochet-ltre-contributions/plaice/contributions_fecundity.png, caption: "Plaice, by fecundity."}
  "3b": {of: rochet-ltre-contributions/dover-sole/contributions_fecundity.png, caption: "Dover sole."}
  "3c": {of: rochet-ltre-contributions/greenland-halibut/contributions_fecundity.png, caption: "Greenland halibut."}
  "4": {of: rochet-ltre-contributions/plaice/contributions_by_age.png, caption: "Plaice, by age."}
left_out:
  - "Figure 1 is a diagram. Figures and Table 2 use the reconstructed inputs; Table 1 has both sets."
