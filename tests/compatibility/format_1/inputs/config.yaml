format: 1
name: Every key of a config
stocks: [by-age.yaml]
commands:
  brp: {model: ricker, uncertainty: none, index: SSB}
set: {settings.yield: catch}
scenarios:
  lighter fish: {at_age.multiply.stock_weight: 0.9}
vary:
  at_age.multiply.m: {from: 1.1, to: 1.2, step: 0.1}
  --model: [beverton-holt]
grid: false
jobs:
  growth: {stocks: series.yaml, command: rm, set: {draws: 20}, figures: false}
