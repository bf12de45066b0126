format: 1
name: "Marshall et al., Developing alternative indices of reproductive potential for use in fisheries management"
jobs:
  marshall-iceland:
    stocks: icelandic-cod
    command: indices
    set: {years: 1955-1997, stock_recruit.spawners: table}
  marshall-arctic:
    stocks: arctic-cod
    command: indices
    set: {years: 1946-1998}
  marshall-arctic-2005:
    stocks: arctic-cod
    command: indices
    set: {years: 1946-1998, at_age: null, stock_recruit.table: data/arctic_cod_sr_2005.csv}
    figures: false
figures:
  "6ab": {of: marshall-arctic/arctic-cod/recruitment.png, caption: "Northeast Arctic cod: recruitment against SSB with yearly and constant biology, and the indices of age structure."}
  "15-16": {of: marshall-iceland/icelandic-cod/recruitment.png, caption: "Icelandic cod: recruitment against SSB and against age diversity H."}
left_out:
  - "The paper prints no series. Its other figures need fecundity, liver or survey data that are not public, and its tables hold no computed results."
