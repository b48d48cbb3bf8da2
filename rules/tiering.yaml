# How HKEX works out each stock class's position limit in its annual review.
tiering:
  formula:
    - from: 2018-01-01
      value: { issuedShare: 0.05, turnoverFloor: 0.25, turnoverCeiling: 0.33 }
      confidence: primary
      source: "SEHK Operational Trading Procedures 5.9A; HKEX consultation conclusions of 2022, appendices I and II"

  timetable:
    - from: 2018-01-01
      value: { firstMonth: 6, lastMonth: 11, effectiveMonth: 4 }
      confidence: primary
      source: "HKEX consultation conclusions of 2022, appendices I and II, paragraph 3"

  plausibleTurnover:
    - from: 2018-01-01
      value: { least: 0.001, most: 100 }
      confidence: assumed
      source: Six months' turnover outside these multiples of the issued shares is taken to be in the wrong unit

  options:
    liquidityThreshold:
      - { from: 2018-01-01, value: 0.067, confidence: primary, source: SEHK Operational Trading Procedures 5.9A }
    tiers:
      - { from: 2018-01-01, value: [50000, 100000, 150000], confidence: primary, source: HKEX consultation conclusions of 2022 }
      - { from: 2023-12-22, value: [50000, 100000, 150000, 200000, 250000], confidence: primary, source: "HKEX consultation conclusions of 2022, appendix I; SEHK circular LSD/084/2023" }

  futures:
    liquidityThreshold:
      - { from: 2023-12-22, value: 0.0134, confidence: primary, source: &appendix2 "HKEX consultation conclusions of 2022, appendix II" }
    tiers:
      - { from: 2018-01-01, value: [5000], confidence: primary, source: "HKEX consultation conclusions of 2022, paragraph 38" }
      - { from: 2023-12-22, value: [5000, 10000, 15000, 20000, 25000], confidence: primary, source: *appendix2 }
