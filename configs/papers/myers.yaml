format: 1
name: "Myers, Mertz and Fowlow, The population growth rate of Atlantic cod at low abundance (NAFO SCR Doc. 96/40)"
jobs:
  myers-paper:
    stocks: atlantic-cod
    command: rm
    set: {paper: true, draws: 200}
    figures: false
  myers-series:
    stocks: [02-labrador, 14-iceland, 15-irish-sea]
    command: rm
    set: {paper: true, draws: 200}
tables:
  "1":
    caption: >-
      Growth rates of 20 cod stocks. The first rate follows from the printed slope, as in Figures 4 to 7. The last two
      columns refit each series, as in Figures 3 and 8. Both rates use a discount to maturity that the paper does not
      print.
    layout: |
      row,ID,stock,NAFO/ICES,r_m from the printed slope,printed slope,age at maturity,temperature,slope from the series,r_m from the series
      01-west-greenland,1,West Greenland,1,{r_m},12,6,1.75,{slope from the series},{r_m from the series}
      02-labrador,2,Labrador/N.E. Nfld.,2J3KL,{r_m},12,7,0.00,{slope from the series},{r_m from the series}
      03-s-grand-bank,3,S. Grand Bank,3NO,{r_m},17,6,1.75,{slope from the series},{r_m from the series}
      04-n-gulf-st-lawrence,4,N. Gulf of St. Lawrence,3Pn4RS,{r_m},15,7,1.00,{slope from the series},{r_m from the series}
      05-st-pierre-bank,5,St. Pierre Bank,3Ps,{r_m},23,6,2.50,{slope from the series},{r_m from the series}
      06-s-gulf-st-lawrence,6,S. Gulf of St. Lawrence,4TVn,{r_m},9,7,1.75,{slope from the series},{r_m from the series}
      07-e-scotian-shelf,7,E. Scotian Shelf,4VsW,{r_m},49,6,3.75,{slope from the series},{r_m from the series}
      08-sw-scotian-shelf,8,S.W. Scotian Shelf,4X,{r_m},12,3.5,6.75,{slope from the series},{r_m from the series}
      09-georges-bank,9,Georges Bank,5Z,{r_m},11,2?,8.00,{slope from the series},{r_m from the series}
      10-se-baltic,10,S.E. Baltic,22-24,{r_m},42,3,7.00,{slope from the series},{r_m from the series}
      11-central-baltic,11,Central Baltic,25-32,{r_m},16,3,5.00,{slope from the series},{r_m from the series}
      12-celtic-sea,12,Celtic Sea,"VIIg,f",{r_m},26,3,11.00,{slope from the series},{r_m from the series}
      13-faroe-plateau,13,Faroe Plateau,Vb,{r_m},21,4,7.40,{slope from the series},{r_m from the series}
      14-iceland,14,Iceland,Va,{r_m},22,7,5.80,{slope from the series},{r_m from the series}
      15-irish-sea,15,Irish Sea,"VIIb,c,h-k",{r_m},116,3,10.00,{slope from the series},{r_m from the series}
      16-kattegat,16,Kattegat,south IIIa,{r_m},19,3,6.50,{slope from the series},{r_m from the series}
      17-barents-sea,17,Barents Sea,I,{r_m},33,7.5,4.00,{slope from the series},{r_m from the series}
      18-north-sea,18,North Sea,IV,{r_m},45,4,8.60,{slope from the series},{r_m from the series}
      19-skagerrak,19,Skagerrak,north IIIa,{r_m},56,3,6.50,{slope from the series},{r_m from the series}
      20-west-of-scotland,20,West of Scotland,VIa,{r_m},32,2.5,10.00,{slope from the series},{r_m from the series}
  "2":
    caption: >-
      Regressions on bottom temperature. The Ricker columns use Table 1's printed slopes, as Figure 5 does. The median
      columns use the series, as Figure 9 does.
    layout: |
      row,variable,region,Ricker b,Ricker P,Ricker R2,median b,median P,median R2
      r_m West,r_m,West,{slope},{P},{R2},{median r_m West/slope},{median r_m West/P},{median r_m West/R2}
      r_m East,r_m,East,{slope},{P},{R2},{median r_m East/slope},{median r_m East/P},{median r_m East/R2}
      r_m all,r_m,all,{slope},{P},{R2},{median r_m all/slope},{median r_m all/P},{median r_m all/R2}
      slope West,slope at the origin,West,{slope},{P},{R2},{median slope West/slope},{median slope West/P},{median slope West/R2}
      slope East,slope at the origin,East,{slope},{P},{R2},{median slope East/slope},{median slope East/P},{median slope East/R2}
      slope all,slope at the origin,all,{slope},{P},{R2},{median slope all/slope},{median slope all/P},{median slope all/R2}
      age at maturity West,age at maturity,West,{slope},{P},{R2},,,
      age at maturity East,age at maturity,East,{slope},{P},{R2},,,
      age at maturity all,age at maturity,all,{slope},{P},{R2},,,
figures:
  "1": {of: myers-series/02-labrador/euler_lotka.png, caption: "Equation 8 for three adult survivals; the ages that the paper plots are lost, so we chose 2, 4 and 7."}
  "3a": {of: myers-series/02-labrador/stock_recruit.png, caption: "Labrador cod, with the Ricker mean, the median slope and the replacement line; the line through the origin is added, and the choice of stock is ours."}
  "3b": {of: myers-series/14-iceland/stock_recruit.png, caption: "Iceland cod, to the 1990 year class, from a later edition of the series; the choice of stock is ours."}
  "3c": {of: myers-series/15-irish-sea/stock_recruit.png, caption: "Irish Sea cod, to the 1990 year class: poor recruitment at the largest stocks lifts the Ricker slope far above the median."}
  "4": {of: myers-paper/_all/rm_and_slope.png, caption: "Growth rate against the slope at the origin, from Table 1's printed slopes; the paper's caption is lost."}
  "5": {of: myers-paper/_all/against_temperature_celsius.png, caption: "Growth rate and slope against bottom temperature, from Table 1's printed slopes, with our regressions added."}
  "6": {of: myers-paper/_all/against_age.png, caption: "Growth rate and slope against age at maturity, from Table 1's printed slopes; the paper's caption is lost."}
  "7": {of: myers-paper/_all/age_against_temperature_celsius.png, caption: "Age at maturity against bottom temperature, from Table 1; the paper's caption is lost."}
  "8": {of: myers-paper/_all/ricker_and_median.png, caption: "The median estimates against the Ricker ones, both refitted to the series; the paper's caption is lost."}
  "9": {of: myers-paper/_all/against_temperature_celsius_median.png, caption: "Growth rate and slope against bottom temperature, from the median slopes of the series; the paper's caption is lost."}
left_out:
  - "Figure 2 is a map, and is left out. The captions of Figures 4 and 6 to 9 are lost, so their content follows the text."
  - "The paper does not print the years of its series. The ten that were extended after it are all cut at the 1990 year class."
reasons:
  discount: it needs a discount to maturity that the paper does not print, and that was chosen by comparison with Table 1
  rounded-slope: the slope is printed as a whole number, and its rounding covers the gap
  cut: the series is from a later edition of the database, cut at 1990, and the paper does not print its own years
  later-edition: the series is from a later edition of the database
  irish: the year of the cut was chosen with this stock's slope in view
  table-2: the paper's Table 2 does not follow from its own Table 1
  median: the paper does not print its median slopes, and these are from a later edition of the series
  labrador: a guess, as the last digit is unreadable in the scan; 6 is what the calculation gives
  east-p: a guess, as the scan reads 01003; it is what the printed R2 implies
  about: published as about two years
