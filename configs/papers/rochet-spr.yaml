format: 1
name: "Rochet, Does the concept of spawning per recruit make sense?"
jobs:
  rochet-spr-cycles:
    stocks: cod
    command: simulate
    set:
      name: Cod, q = 0.055
      stock_recruit.years: {from: 1963, to: 1996}
      simulation.scenarios.set-1.early_life.q: 0.055
      scenario: set-1
      draws: 1
  rochet-spr-noise:
    stocks: cod
    command: simulate
    set:
      name: Cod, q = 0.055
      stock_recruit.years: {from: 1963, to: 1996}
      simulation.scenarios.set-3.early_life.q: 0.055
      simulation.scenarios.set-6.early_life.q: 0.055
      scenario: [set-3, set-6]
      draws: 1
  rochet-spr-effects:
    stocks: cod
    command: simulate
    set: {scenario: [set-4, set-10], draws: 21, stock_recruit.years: {from: 1963, to: 1996}}
  rochet-spr-sensitivity:
    stocks: cod
    command: simulate
    set: {scenario: set-4, sensitivity: true}
    figures: false
  rochet-spr-sets:
    stocks: cod
    command: simulate
    set: {scenario: all, round-to-grid: true, draws: 41, stock_recruit.years: {from: 1963, to: 1996}}
  rochet-spr-table-3:
    stocks: [sole, sardine]
    command: simulate
    set: {scenario: all, round-to-grid: true}
    figures: false
  rochet-spr-defaults:
    stocks: [sole, sardine]
    command: simulate
    set: {draws: 21, stock_recruit.years: {to: 1997}}
  rochet-spr-growth:
    stocks: sole
    command: simulate
    set: {simulation.density_dependent_growth: true, draws: 1, stock_recruit.years: {to: 1996}}
  # Without mean_recruits, the thresholds of abundance follow from the mean of the observed series.
  rochet-spr-sardine-rescaled:
    stocks: sardine
    command: simulate
    set: {simulation.mean_recruits: null, draws: 1, stock_recruit.years: {to: 1997}}
    figures: false
  rochet-spr-sole-rescaled:
    stocks: sole
    command: simulate
    set: {simulation.mean_recruits: null, simulation.density_dependent_growth: true, draws: 1, stock_recruit.years: {to: 1996}}
    figures: false
tables:
  "2":
    caption: >-
      The least change in each early-life parameter that ends the regulation of cod, as the median of 100 runs.
    layout: |
      row,parameter,mean level,I,m,r,q,p
      fixed values,Fixed value,{mean level},20,0.2,0.232,0.15,0.38
      percent change to growth,Change to exponential growth (%),1,{I},{m},{r},{q},{p}
      percent change to extinction,Change to extinction (%),3,{I},{m},{r},{q},{p}
  "3":
    caption: >-
      Reference points of sole and sardine. Each end of a range is the median of 100 runs, on the paper's grid of F.
      Flow, Fmed and Fhigh rest on calibrated slopes of recruits per spawner.
    layout: |
      row,stock,analysis,I,m,r,q,p,mean level,Flow,Fmed,Fhigh,F30% (sole) or F35% (sardine),VSPR,CSPR
      sole classical,sole,classical,,,,,,,{Flow},{Fmed},{Fhigh},{F30%},{VSPR},{CSPR}
      sole set 1,sole,set 1,9,0.2,0.2,0.21,0.38,{mean level},{Flow lower}-{Flow upper},{Fmed lower}-{Fmed upper},{Fhigh lower}-{Fhigh upper},{F30% lower},{VSPR lower}-{VSPR upper},{CSPR lower}-{CSPR upper}
      sole set 2,sole,set 2,14,0.25,0.07,0.08,0.38,{mean level},{Flow lower}-{Flow upper},{Fmed lower}-{Fmed upper},{Fhigh lower}-{Fhigh upper},{F30% lower},{VSPR lower}-{VSPR upper},{CSPR lower}-{CSPR upper}
      sole set 3,sole,set 3,14,0.25,0.21,0.2,0.38,{mean level},{Flow lower}-{Flow upper},{Fmed lower}-{Fmed upper},{Fhigh lower}-{Fhigh upper},{F30% lower},{VSPR lower}-{VSPR upper},{CSPR lower}-{CSPR upper}
      sardine classical,sardine,classical,,,,,,,{Flow},{Fmed},{Fhigh},{F35%},{VSPR},{CSPR}
      sardine set 1,sardine,set 1,6,0.25,0.07,0.082,0.7,{mean level},{Flow lower}-{Flow upper},{Fmed lower}-{Fmed upper},>{Fhigh lower},{F35% lower}-{F35% upper},{VSPR lower}-{VSPR upper},{CSPR lower}-{CSPR upper}
      sardine set 2,sardine,set 2,6,0.11,0.2,0.22,0.7,{mean level},{Flow lower}-{Flow upper},{Fmed lower}-{Fmed upper},>{Fhigh lower},{F35% lower}-{F35% upper},{VSPR lower}-{VSPR upper},{CSPR lower}-{CSPR upper}
      sardine set 3,sardine,set 3,6,0.25,0.23,0.25,0.7,{mean level},{Flow lower}-{Flow upper},{Fmed lower}-{Fmed upper},>{Fhigh lower},{F35% lower}-{F35% upper},{VSPR lower}-{VSPR upper},{CSPR lower}-{CSPR upper}
figures:
  "2a": {of: rochet-spr-cycles/cod/stock_recruit.png, caption: "Cod without environmental variability cycles through the three levels; the observed points are from the 2002 assessment, and no arrow is drawn."}
  "2b": {of: rochet-spr-cycles/cod/cohorts.png, caption: "Each cohort's lifetime SSB against its recruits, in the same run: one line for each level of abundance."}
  "2c": {of: rochet-spr-cycles/cod/per_recruit.png, caption: "Spawning per recruit: classical, with a shifting ogive, and simulated, which is drawn as boxes where the paper has dots."}
  "3ab": {of: rochet-spr-noise/cod/stock_recruit.png, caption: "Cod with varying recruit weight, under fixed and density-dependent growth; the observed points are from the 2002 assessment."}
  "3c": {caption: "Sardine: the observed points are from a later assessment with far more recruits, so the right panel takes the thresholds of abundance from that series."}
  "3d": {caption: "Sole, with density-dependent growth: the observed points are from a later assessment with fewer recruits, so the right panel takes the thresholds of abundance from that series."}
  "4ab": {of: rochet-spr-effects/cod/cohorts.png, caption: "Lifetime SSB of cod cohorts under the cohort effect and the year effect; cohorts are linked in the panel itself, and not in an inlay."}
  "4c": {of: rochet-spr-defaults/sole/cohorts.png, caption: "Lifetime SSB of sole cohorts against their recruits, for Table 3's first set."}
  "4d": {of: rochet-spr-defaults/sardine/cohorts.png, caption: "Lifetime SSB of sardine cohorts against their recruits, for Table 3's third set."}
  "5ab": {of: rochet-spr-effects/cod/per_recruit.png, caption: "Spawning per recruit of cod under the cohort effect and the year effect; boxes are medians over 21 runs, where the paper has one run."}
  "5c": {of: rochet-spr-defaults/sole/per_recruit.png, caption: "Spawning per recruit of sole, as medians over 21 runs; the classical curve is about 15% above the paper's Table 3."}
  "5d": {of: rochet-spr-defaults/sardine/per_recruit.png, caption: "Spawning per recruit of sardine, as medians over 21 runs."}
  "6": {of: rochet-spr-sets/cod/ranges.png, caption: "Ranges for cod under the twelve parameter sets, drawn on their side; Flow, Fmed and Fhigh use the 1963-1996 year classes of the 2002 assessment."}
left_out:
  - "Table 1 is an input, and Figure 1 a diagram. The observed points come from later assessments than those of the paper."
grids:
  # A tenth of the reference F.
  sole-f: 0.04729
  sardine-f: 0.07044
  # In percent. The paper does not state these steps, but its changes are multiples of them.
  search: 1
  m-search: 50
  p-search: 10
reasons:
  fbar-ages: the ages of the mean are inferred from this number
  thresholds: mean recruitment and the multipliers of F are inferred from the two thresholds
  fecundity-row: the reading of Table 1's fecundity row was chosen by comparison with Table 2
  rounding-rule: the way of rounding to the grid was chosen by comparison with Table 3
  slopes: the slopes of recruits per spawner are calibrated to the classical row
  slopes-solved: the series is not printed, and the slopes of recruits per spawner are solved from this row
  stronger-response: our reading gives a slightly stronger response at high abundance
  unscaled: the slopes were solved on a curve rescaled to the printed CSPR, and this is the unscaled curve
  own-weights: the paper probably used the assessment reports' own weights and maturity, which are not printed
  coarse-q: q is printed too coarsely, and a change of about 1% in it closes the gap (--target-level)
  dying: q is printed too coarsely, so this set slowly dies out
  fhigh: the paper says above 2.1 for every cohort, and here the lowest cohorts fail sooner
  sardine-run: the paper has one run of a noisy quantity on a coarse grid, and its ogive for sardine is not fully stated
  one-run: the paper has the extreme cohort of one run, and this is the median of many runs
