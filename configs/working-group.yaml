# A benchmark meeting's set of runs: equilibrium and ICES points, on three windows of biology.
format: 1
name: Reference points for Icelandic cod
stocks: [icelandic-cod]
commands:
  brp: {draws: 200}
  advice: {blim-type: 5, draws: 200}
vary:
  settings.biology_years: [{last: 5}, {last: 20}]
scenarios:
  recent recruitment: {stock_recruit.years: {from: 1985}}
