format: 1
name: Labrador Greenland halibut
life_table:
  basis: printed
  source: "Rochet (2000), May life history traits be used as indices of population viability? Appendix 2, Table 1."
  recruit_age: 5
  periods:
    1975-80:
      p0: 0.003
      p1: 0.529
      age_at_maturity: 12
      fecundity: {a: 0.0312, b: 3.082}
      lengths: [77.5, 79.75, 81.75, 84.25, 84.9, 86.1, 87.2, 88.0, 88.7]
      z: [0.99, 0.66, 1.02, 1.0, 1.0, 1.0, 1.0, 1.0]
      observed: {PS: 0.0051, PRS: 0.391}
    1990-95:
      p0: 0.001
      p1: 0.323
      age_at_maturity: 10
      fecundity: {a: 0.0026, b: 3.7}
      lengths: [64.0, 68.9, 73.8, 78.4, 83.7, 87.6, 91.4, 91.9, 94.5]
      z: 0.434
      observed: {PS: 0.0057, PRS: 0.724}
  alternatives:
    reconstructed:
      basis: reconstructed
      source: The fraction of the age at maturity is fitted to Table 2's PRS. The author does not state it.
      periods:
        1975-80: {age_at_maturity: 12.629}
        1990-95: {age_at_maturity: 10.354}
