# How corporate actions adjust stock options and stock futures.
adjustments:
  rounding:
    - { from: 2018-01-01, value: { ratioPlaces: 4, sizePlaces: 4 }, confidence: primary, source: &notices HKEX adjustment notices }
  specialDividendShare:
    - { from: 2018-01-01, value: 0.02, confidence: primary, source: *notices }
  spinOffFloor:
    - { from: 2018-01-01, value: 0.1, confidence: assumed, source: "Below a ratio of 0.1, a spin-off is taken to divide the contract size by 0.1" }
  formulas:
    standard: { confidence: primary, source: *notices }
    merger: { confidence: assumed, source: "A merger's ratio is taken to be (old shares - cash / close) / new shares" }
    spinOff: { confidence: assumed, source: "A spin-off's ratio is taken to be the share's part of the first day's average prices of share and entitlement" }
