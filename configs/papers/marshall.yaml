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
    set: {years: 1946-1998, index: [SSB_constant, TEP, eggs_per_SSB, H]}
  # SSB and recruits from the assessment nearest to the paper's. Only the 2018 one has tables by age.
  marshall-arctic-2005:
    stocks: arctic-cod
    command: indices
    set:
      years: 1946-1998
      index: [SSB_constant, TEP]
      model: ricker
      stock_recruit.table: data/arctic_cod_sr_2005.csv
      known_oddities:
        - {about: times the numbers at age 3, reason: the two are from the assessments of 2005 and 2018.}
        - {about: times the listed SSB, reason: the two are from the assessments of 2018 and 2005.}
    figures: false
  marshall-capelin:
    stocks: arctic-cod
    command: indices
    set:
      index: [capelin, eggs_at_70_cm]
      model: ricker
      covariates.table: data/arctic_cod_capelin.csv
      covariates.source: >-
        Capelin survey biomass (kt) in the autumn before spawning, from the Institute of Marine Research
        (github.com/IMRpelagic/bifrost, MIT). Eggs at 70 cm are from each year's fit to data/arctic_cod_fecundity.csv.
    figures: false
  marshall-flemish-cap:
    stocks: flemish-cap-cod
    command: indices
    set: {years: 1972-1995, index: H, model: ricker}
    figures: false
tables:
  "2":
    caption: >-
      Landings and spawner biomass in tonnes, with a row for each stock. Our SSB is from the assessments of 2005
      (Northeast Arctic), 2017 (Iceland) and 2015 (Flemish Cap). The other numbers are shown as published.
    layout: |
      row,stock,years of landings,mean landings,current landings,years of SSB,mean SSB,current SSB
      Baltic cod,Baltic cod,1966-2000,{mean landings},{current landings},1996-2000,{mean SSB},{current SSB}
      Northeast Arctic cod,Northeast Arctic cod,1946-2000,{mean landings},{current landings},1946-2000,{mean SSB},{current SSB}
      Icelandic cod,Icelandic cod,1930-1999,{mean landings},{current landings},1955-2000,{mean SSB},{current SSB}
      Flemish Cap cod,Flemish Cap cod,1972-1995,{mean landings},{current landings},1972-1995,{mean SSB},{current SSB}
      Flemish Cap cod since 1996,Flemish Cap cod since 1996,1996-2000,{mean landings},,1996-2000,{mean SSB},
      Scotian Shelf haddock 4TVW,Scotian Shelf haddock 4TVW,1954-1993,{mean landings},{current landings},1970-2000,{mean SSB},{current SSB}
      Scotian Shelf haddock 4TVW since 1994,Scotian Shelf haddock 4TVW since 1994,1994-2000,{mean landings},,,,
      Scotian Shelf haddock 4X,Scotian Shelf haddock 4X,1960-1999,{mean landings},{current landings},1970-1999,{mean SSB},{current SSB}
      Georges Bank haddock,Georges Bank haddock,1931-2000,{mean landings},{current landings},1931-2000,{mean SSB},{current SSB}
      American plaice,American plaice,1960-2000,{mean landings},{current landings},1960-2001,{mean SSB},{current SSB}
      striped bass,striped bass,1982-2000,{mean landings},{current landings},1982-2000,{mean SSB},{current SSB}
figures:
  "6ab": {caption: "Northeast Arctic cod, on the recruits that the scorecard uses; panel a holds biology at its mean in all years, where the paper did so only before 1981."}
  "6c": {caption: "The same recruits against egg production from fecundity at length alone; without yearly sex ratios it explains no more than SSB, so the paper's result does not come out."}
  "7": {caption: "Fecundity at 70 cm against capelin, for the five years of public records; 1999 and 2000 are lacking, and the regression line is left out."}
  "15-16": {caption: "Icelandic cod: recruitment against SSB and against age diversity, for the year classes 1955-1997 of a much later assessment."}
  "18cd": {caption: "Flemish Cap cod: a Ricker curve, and its residuals against age diversity, from a later assessment with a plus group at age 8."}
  "19b": {caption: "SSB against egg production through the years; without yearly sex ratios the two are nearly proportional, where the paper has r2 = 0.26."}
left_out:
  - "The paper's main result, that egg production is not proportional to SSB, does not come out without yearly sex ratios. Those, female maturity and lengths at age were not found."
  - "The paper prints no series. We found none for Baltic cod, haddock, striped bass or American plaice (Figures 1 to 5, 8 to 14, 17, 19a and 19c), for the liver and egg surveys (6d and 6e), or for Flemish Cap cod by sex or with its former biology (18a, b, e and f)."
  - "Tables 1 and 3 hold no numbers, and the reference points in Table 2 are management decisions."
reasons:
  not-at-hand: the paper does not print the series, and we did not find it
  former: it needs the constant weights and maturity of the former assessment, which are not printed
  later: the series is from a later assessment
  constant: the numbers at age are from a much later assessment, and the paper holds biology constant only before 1981
  sex-ratios: the result does not come out without the yearly sex ratios, female maturity and lengths, which are not at hand
  years: the year classes are chosen to give the paper's count
  one-more: the paper's former assessment had one year class fewer
  dispersion: the P values follow from an F test with the dispersion fixed at 1, which the paper does not state
  five-years: only five of the paper's seven years are public
  flemish: the series is from a later assessment with a plus group at age 8, and the paper names neither its curve nor its years
