# Everything here is made up, to show the forms. None of it is an HKEX rule.

calendar:
  # Listing a year says that all of its closures are given below.
  years: [2028]
  days:
    2026-08-14: weather_closed
    2028-01-25: half_day
    2028-01-26: holiday
    2028-01-27: holiday
    2028-01-28: holiday

sessions:
  METALS:
    hours:
      - from: 2026-01-01
        value: { day: [['08:30', '16:30']], halfDayClose: '12:30', expiryClose: '15:00' }
        confidence: assumed
        source: Made-up hours

families:
  # A new limit for a built-in family. Its earlier limits stay.
  HSI:
    netDeltaLimit:
      - { from: 2027-07-02, value: 20000, confidence: assumed, source: A made-up circular }

  # A whole family.
  TIN:
    name: Made-up tin
    session: METALS
    expiry: { rule: BEFORE_THIRD_WEDNESDAY, confidence: assumed, source: A made-up specification }
    netDeltaLimit:
      - { from: 2026-01-01, value: 4000, confidence: assumed, source: A made-up specification }
    roots:
      TNF:
        name: Tin futures and options
        contracts: [FUTURES, OPTIONS]
        weight:
          - { from: 2026-01-01, value: 1, confidence: assumed, source: A made-up specification }
        reportingLevel:
          - { from: 2026-01-01, value: 250, confidence: assumed, source: A made-up specification }
      TNM:
        name: Mini tin futures
        contracts: [FUTURES]
        weight:
          - { from: 2026-01-01, value: 0.1, confidence: assumed, source: A made-up specification }
        reportingLevel:
          - { from: 2026-01-01, value: 2500, confidence: assumed, source: A made-up specification }
