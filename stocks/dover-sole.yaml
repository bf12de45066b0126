format: 1
name: California Dover sole
life_table:
  basis: printed
  source: "Rochet (2000), May life history traits be used as indices of population viability? Appendix 2, Table 1."
  recruit_age: 5
  periods:
    1947-49:
      p0: 2e-6
      p1: 0.756
      age_at_maturity: 6
      fecundity: {a: 0.000248, b: 5.2}
      lengths: [37.9, 40.1, 42.1, 44.0, 45.7, 47.3, 48.7, 50.1, 51.3, 52.5, 53.5, 54.5, 55.4, 56.3, 57.0, 57.7, 58.4, 59.0, 59.6, 60.1, 60.5, 61.0, 61.4, 61.8]
      z: 0.28
    1985-91:
      p0: 3.5e-6
      p1: 0.892
      age_at_maturity: 7
      fecundity: {a: 0.479, b: 3.02}
      lengths: [31.0, 32.4, 33.6, 34.7, 35.7, 36.7, 37.5, 38.4, 39.1, 39.8, 40.4, 41.0, 41.5, 42.0, 42.4, 42.8, 43.2, 43.5, 43.9, 44.1, 44.4, 44.7, 44.9, 45.1]
      z: [0.13, 0.14, 0.14, 0.15, 0.15, 0.15, 0.16, 0.16, 0.14, 0.15, 0.16, 0.17, 0.19, 0.15, 0.16, 0.17, 0.19, 0.22, 0.18, 0.20, 0.22, 0.25, 0.30]
  alternatives:
    reconstructed:
      basis: reconstructed
      source: The fraction of the age at maturity is fitted to Table 2's PRS. The author does not state it.
      periods:
        1947-49: {age_at_maturity: 6.23}
        1985-91: {age_at_maturity: 7.03}
