format: 1
name: Northeast Arctic cod
source: >-
  ICES CM 2018/ACOM:06, Tables 3.9, 3.11 and 3.16. It is not the assessment that Marshall et al. (2003) used.
  data/arctic_cod_sr_2005.csv (ICES Arctic Fisheries working group, 2005, through Myers' database) is nearer to it.
units: {numbers: thousands, weight: kg, biomass: tonnes}
ages: {first: 3, last: 15, plus_group: true}
at_age:
  table: data/arctic_cod_at_age.csv
stock_recruit:
  table: data/arctic_cod_sr.csv
  recruits_by: year_class
