sessions:
  INDEX:
    hours:
      - from: 2018-01-01
        value: { day: [["09:15", "12:00"], ["13:00", "16:30"]], halfDayClose: "12:30", expiryClose: "16:00" }
        confidence: secondary
        source: HKEX trading hours
    night: &night
      - { from: 2018-01-01, value: ["17:15", "01:00"], confidence: primary, source: HKEX after-hours trading }
      - { from: 2019-06-17, value: ["17:15", "03:00"], confidence: primary, source: HKEX after-hours trading }
      - { from: 2026-07-20, value: ["17:00", "03:00"], confidence: secondary, source: Reports of the earlier after-hours start }

  STOCK:
    hours:
      - from: 2018-01-01
        value: { day: [["09:30", "12:00"], ["13:00", "16:00"]], halfDayClose: "12:00", expiryClose: "16:00" }
        confidence: secondary
        source: HKEX trading hours

  CURRENCY:
    hours:
      - from: 2018-01-01
        value: { day: [["08:30", "16:30"]], halfDayClose: "12:30", expiryClose: "11:00" }
        confidence: assumed
        source: HKEX trading hours; currency contracts are taken to close at 12:30 on a half day
    night: *night
    tradesOnHolidays:
      - { from: 2024-03-29, value: true, confidence: primary, source: HKEX derivatives holiday trading }

  # For the MSCI families that users add.
  MSCI:
    hours:
      - from: 2018-01-01
        value: { day: [["08:45", "16:30"]], halfDayClose: "12:30", expiryClose: "16:30" }
        confidence: assumed
        source: MSCI contracts are taken to trade from 08:45 to the day close; hours differ by contract
    night: *night
    tradesOnHolidays:
      - { from: 2022-05-09, value: true, confidence: primary, source: HKEX derivatives holiday trading }

market:
  # No night session starts on a bank holiday of both the UK and the US. New Year's Day has no trading at all.
  nightClosures:
    confidence: assumed
    source: The rule is HKEX's, as others quote it. The dates are worked out from the two countries' holiday rules, not taken from HKEX's notices
    days:
      2018-05-28: true
      2018-12-25: true
      2019-05-27: true
      2019-12-25: true
      2020-05-25: true
      2020-12-25: true
      2021-05-31: true
      2022-12-26: true
      2023-01-02: true
      2023-05-29: true
      2023-12-25: true
      2024-05-27: true
      2024-12-25: true
      2025-05-26: true
      2025-12-25: true
      2026-05-25: true
      2026-12-25: true
      2027-05-31: true
