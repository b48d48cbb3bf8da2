capital:
  grossMultiple:
    - { from: 2018-01-01, value: 6, confidence: primary, source: HKCC Procedures 5.1 }
  netMultiple:
    - { from: 2018-01-01, value: 3, confidence: primary, source: HKCC Procedures 5.1 }
  nightMultiple:
    - { from: 2018-01-01, value: 3, confidence: primary, source: HKCC Procedures 5.3 }
  nightCoverMultiple:
    - { from: 2018-01-01, value: 4, confidence: primary, source: HKCC Procedures 5.4 }
  additionalMarginShare:
    - { from: 2018-01-01, value: 0.25, confidence: primary, source: HKCC Procedures 5.2 }
  graceBusinessDays:
    - { from: 2018-01-01, value: 10, confidence: primary, source: HKCC Procedures 5.2 }
  immediateBusinessDays:
    - { from: 2018-01-01, value: 1, confidence: assumed, source: "Action that is due immediately is taken to be overdue at the next business day's close" }
  apportionmentCutOff:
    - { from: 2018-01-01, value: "12:00", confidence: assumed, source: "The cut-off for a change of apportionment is taken to be noon, until it is set" }
  reminders:
    - { from: 2018-01-01, value: { businessDaysLeft: [5, 3, 1], at: "09:00" }, confidence: primary, source: Headroom's default }
  readings:
    sinkAccounts: { confidence: assumed, source: A sink account is margined gross in the gross margin }
    separateAccounts: { confidence: assumed, source: "Several sink or offset claim accounts are each margined alone, and never offset" }
    graceCount: { confidence: assumed, source: "The grace runs from the next business day to the close of its last day's day session" }
    oneClock: { confidence: assumed, source: Later days over the limit change the amount and do not restart the clock }
    balances: { confidence: assumed, source: A deposit or additional margin stands until another balance is recorded }
    carriedDifference: { confidence: assumed, source: "The difference between the clearing house's figure and the estimate at a close is taken to hold until the next" }
