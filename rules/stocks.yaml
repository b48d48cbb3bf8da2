# What all stock classes share. Each class's own limit is the one that HKEX publishes, which users load.
stocks:
  session: STOCK
  expiry: { rule: MONTH_END, confidence: primary, source: HKEX contract specifications }
  adjustedContracts: { confidence: assumed, source: Adjusted and standard contracts are taken to add up one for one }

  options:
    directional: { confidence: primary, source: "SEHK Operational Trading Procedures 5.9, note 1" }
    weeklies: { confidence: assumed, source: "Weekly stock options are taken to share their class's limit, and to be reported within their month" }
    reportableAbove:
      - { from: 2018-01-01, value: 1000, confidence: primary, source: "SEHK Operational Trading Procedures 5.9, note 2" }

  futures:
    flatMonthLimit:
      - { from: 2018-01-01, value: 5000, confidence: primary, source: &paragraph38 "HKEX consultation conclusions of 2022, paragraph 38" }
      - { from: 2023-12-22, value: none, confidence: primary, source: *paragraph38 }
    singleMonthMultiple:
      - { from: 2023-12-22, value: 2, confidence: primary, source: *paragraph38 }
    monthCount: { confidence: assumed, source: A month of stock futures is taken to count long plus short }
    reportingLevel:
      - { from: 2018-01-01, value: 1000, confidence: assumed, source: "Stock futures are taken to be reportable from 1,000 in a class and month" }
