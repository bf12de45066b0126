format: 1
name: Northeast Arctic cod
source: >-
  ICES CM 2018/ACOM:06, Tables 3.9, 3.11 and 3.16. It is not the assessment that Marshall et al. (2003) used.
  data/arctic_cod_sr_2005.csv (ICES Arctic Fisheries working group, 2005, through Myers' database) is nearer to it.
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 3, last: 15, plus_group: true}
at_age:
  table: data/arctic_cod_at_age.csv
  fecundity:
    curve: power
    of: weight
    a: 289930
    b: 1.1967
    basis: reconstructed
    source: >-
      Eggs = 0.2305 L^3.6321, fitted on logarithms to the 216 fish of Kjesbu et al. (1998) in
      data/arctic_cod_fecundity.csv, as compiled by Barneche et al. (2018, CC0). Length is taken from weight by
      W = 0.008 L^3.035 (g, cm; FishBase). There are no yearly sex ratios, so half the fish count as female.
stock_recruit:
  table: data/arctic_cod_sr.csv
  recruits_by: year_class
