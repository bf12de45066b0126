# How much do hake's reference points depend on the measure of reproduction and on the curve?
format: 1
name: Measures of reproductive potential for southern hake
stocks: [hake]
commands:
  brp: {index: SSB, model: ricker}
vary:
  --index: [fSSB, EPct, EPexp]
  --model: [beverton-holt]
