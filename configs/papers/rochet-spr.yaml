format: 1
name: "Rochet, Does the concept of spawning per recruit make sense?"
jobs:
  rochet-spr-cycles:
    stocks: cod
    command: simulate
    set: {scenario: set-1, simulation.scenarios.set-1.early_life.q: 0.055, draws: 1}
  rochet-spr-noise:
    stocks: cod
    command: simulate
    set: {scenario: [set-3, set-6], simulation.scenarios.set-3.early_life.q: 0.055, simulation.scenarios.set-6.early_life.q: 0.055, draws: 1}
  rochet-spr-effects:
    stocks: cod
    command: simulate
    set: {scenario: [set-4, set-10], draws: 21}
  rochet-spr-sensitivity:
    stocks: cod
    command: simulate
    set: {scenario: set-4, sensitivity: true}
    figures: false
  rochet-spr-sets:
    stocks: cod
    command: simulate
    set: {scenario: all, round-to-grid: true, draws: 41}
  rochet-spr-table-3:
    stocks: [sole, sardine]
    command: simulate
    set: {scenario: all, round-to-grid: true}
    figures: false
  rochet-spr-defaults:
    stocks: [sole, sardine]
    command: simulate
    set: {draws: 21}
  rochet-spr-growth:
    stocks: sole
    command: simulate
    set: {simulation.density_dependent_growth: true, draws: 1}
figures:
  "2a": {of: rochet-spr-cycles/cod/stock_recruit.png, caption: "Cod without environmental variability cycles through the three levels."}
  "2b": {of: rochet-spr-cycles/cod/cohorts.png, caption: "Cohort SSB against recruits."}
  "2c": {of: rochet-spr-cycles/cod/per_recruit.png, caption: "Spawning per recruit."}
  "3ab": {of: rochet-spr-noise/cod/stock_recruit.png, caption: "Cod with varying recruit weight: fixed and density-dependent growth."}
  "3c": {of: rochet-spr-defaults/sardine/stock_recruit.png, caption: "Sardine."}
  "3d": {of: rochet-spr-growth/sole/stock_recruit.png, caption: "Sole, with density-dependent growth."}
  "4ab": {of: rochet-spr-effects/cod/cohorts.png, caption: "Cod: cohort effect and year effect."}
  "4c": {of: rochet-spr-defaults/sole/cohorts.png, caption: "Sole."}
  "4d": {of: rochet-spr-defaults/sardine/cohorts.png, caption: "Sardine."}
  "5ab": {of: rochet-spr-effects/cod/per_recruit.png, caption: "Cod: cohort effect and year effect."}
  "5c": {of: rochet-spr-defaults/sole/per_recruit.png, caption: "Sole."}
  "5d": {of: rochet-spr-defaults/sardine/per_recruit.png, caption: "Sardine."}
  "6": {of: rochet-spr-sets/cod/ranges.png, caption: "Ranges for cod under the twelve parameter sets."}
left_out:
  - "Table 1 is an input, and Figure 1 a diagram. The observed points come from later assessments than those of the paper."
