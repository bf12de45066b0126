# What moves the reference points of two stocks? Run it with: fishrp run natural-mortality
# icelandic-cod sets at_age.rebuild, so its numbers and F are rebuilt to give the same catches under each M.
# cod has no numbers by year to rebuild, so there the change means that M is different from now on.
format: 1
name: Natural mortality, weights and the choice of curve
stocks: [cod, icelandic-cod]
commands:
  brp: {model: ricker, uncertainty: none}
scenarios:
  lighter fish: {at_age.multiply.stock_weight: 0.9}
vary:
  at_age.multiply.m: [0.8, 1.2]
  --model: [beverton-holt, hockey-stick]
grid: false  # one change at a time; true also runs every combination
