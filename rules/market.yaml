market:
  # A derivative takes the tick of its product, such as TCH-OPTIONS, or else that of its family's session.
  ticks:
    sessions:
      INDEX:
        - { from: 2018-01-01, value: 1, confidence: secondary, source: HKEX contract specifications }
      STOCK:
        - { from: 2018-01-01, value: 0.01, confidence: secondary, source: HKEX contract specifications; some option classes have 0.001 }
      CURRENCY:
        - { from: 2018-01-01, value: 0.0001, confidence: secondary, source: HKEX contract specifications }
    products: {}

  # Each cut-off is the earliest and the latest moment at which it can fall.
  auctions:
    INDEX:
      roots: &indexFutures [HSI, MHI, HHI, MCH, HTI]
      openings:
        - from: 2018-01-01
          value:
            - { start: "08:45", preOpeningEnd: ["09:11", "09:11"], allocationEnd: ["09:13", "09:13"], open: "09:15" }
            - { start: "12:30", preOpeningEnd: ["12:56", "12:56"], allocationEnd: ["12:58", "12:58"], open: "13:00" }
          confidence: primary
          source: &briefing HKEX briefing of February 2021 on the pre-market opening and volatility control
        - from: 2021-04-12
          value:
            - { start: "08:45", preOpeningEnd: ["09:09", "09:10"], allocationEnd: ["09:12", "09:13"], open: "09:15" }
            - { start: "12:30", preOpeningEnd: ["12:54", "12:55"], allocationEnd: ["12:57", "12:58"], open: "13:00" }
          confidence: secondary
          source: &launch HKEX briefing of February 2021, with the launch date as reported
    # For the MSCI Taiwan families that users add.
    MSCI_TAIWAN:
      roots: [MTW, MWN, TWP, TWN]
      openings:
        - from: 2020-09-28
          value:
            - { start: "08:30", preOpeningEnd: ["08:41", "08:41"], allocationEnd: ["08:43", "08:43"], open: "08:45" }
          confidence: secondary
          source: HKEX briefing of February 2021 and contract summaries, with the start date as reported
        - from: 2021-04-12
          value:
            - { start: "08:30", preOpeningEnd: ["08:39", "08:40"], allocationEnd: ["08:42", "08:43"], open: "08:45" }
          confidence: secondary
          source: *launch
  openingPrice:
    confidence: assumed
    source: HKEX briefing of February 2021. Candidates are taken to be the limit prices from the lowest ask to the highest bid, and no unfilled limit order may be better than the price

  volatility:
    roots:
      - { from: 2018-01-01, value: [HSI, MHI, HHI, MCH], confidence: primary, source: *briefing }
      - { from: 2021-04-12, value: *indexFutures, confidence: assumed, source: "HTI futures joined between April 2021 and October 2022, and are taken to be covered from the start of that time" }
      - { from: 2022-10-25, value: *indexFutures, confidence: primary, source: HKEX's page on volatility control and its history of triggers }
    terms:
      - from: 2018-01-01
        value: { months: 2, share: 0.05, lookBackMinutes: 5, coolingOffMinutes: 5, repeats: false }
        confidence: primary
        source: *briefing
      - from: 2021-04-12
        value: { months: 2, share: 0.05, lookBackMinutes: 5, coolingOffMinutes: 5, repeats: true }
        confidence: secondary
        source: *launch
    hours:
      - from: 2018-01-01
        value: { fullDay: [["09:30", "12:00"], ["13:15", "16:10"]], halfDay: [["09:30", "12:10"]] }
        confidence: secondary
        source: Reports of HKEX's monitoring hours
    reading:
      confidence: assumed
      source: The band is taken to round inward, and to stay frozen in a cooling-off that ends with the session at the latest. With no earlier trade, the reference is taken to be the session's first

  # For the futures of the families that trade in each session.
  nightLimits:
    INDEX:
      - { from: 2018-01-01, value: 0.05, confidence: secondary, source: "Reports of HKEX's after-hours price limit, taken to bind buys and sells at both ends" }

  # Bands are [upper bound, tick]. A band includes its upper bound.
  spreadTables:
    A:
      - from: 2018-01-01
        value: &original
          lowest: 0.01
          bands: [[0.25, 0.001], [0.5, 0.005], [10, 0.01], [20, 0.02], [100, 0.05], [200, 0.1], [500, 0.2], [1000, 0.5], [2000, 1], [5000, 2], [9995, 5]]
        confidence: primary
        source: &spreads HKEX briefing on the reduction of minimum spreads
      - from: 2025-08-04
        value:
          lowest: 0.01
          bands: [[0.25, 0.001], [0.5, 0.005], [20, 0.01], [50, 0.02], [100, 0.05], [200, 0.1], [500, 0.2], [1000, 0.5], [2000, 1], [5000, 2], [9995, 5]]
        confidence: primary
        source: HKEX briefing on the reduction of minimum spreads, phase 1
      - from: 2026-08-03
        value:
          lowest: 0.01
          bands: [[0.25, 0.001], [10, 0.005], [20, 0.01], [50, 0.02], [100, 0.05], [200, 0.1], [500, 0.2], [1000, 0.5], [2000, 1], [5000, 2], [9995, 5]]
        confidence: primary
        source: HKEX briefing on the reduction of minimum spreads, phase 2
    B:
      - { from: 2018-01-01, value: { lowest: 0.5, bands: [[9999.95, 0.05]] }, confidence: secondary, source: "SEHK spread table, part B" }
    D:
      - from: 2020-06-01
        value:
          lowest: 0.01
          bands: [[1, 0.001], [5, 0.002], [10, 0.005], [20, 0.01], [100, 0.02], [200, 0.05], [500, 0.1], [1000, 0.2], [2000, 0.5], [9999, 1]]
        confidence: primary
        source: SEHK spread table, part D
    E:
      - { from: 2018-01-01, value: *original, confidence: assumed, source: Structured products are taken to keep the original table }

  quotation:
    spreads:
      - { from: 2018-01-01, value: 24, confidence: primary, source: *spreads }
    share:
      - { from: 2025-08-04, value: 0.05, confidence: primary, source: *spreads }
    exchangeTradedProductShare:
      - { from: 2023-03-20, value: 0.035, confidence: secondary, source: Reports of the quotation rule for exchange traded products }
    enhancedLimitSpreads:
      - { from: 2018-01-01, value: 9, confidence: secondary, source: Brokers' descriptions of the enhanced limit order }
    nominalMultiple:
      - &nineTimes { from: 2018-01-01, value: 9, confidence: secondary, source: Brokers' descriptions of the nominal price rule }
      - { from: 2026-11-02, value: 5, confidence: secondary, source: Reports of the change to the nominal price rule }
    structuredProductNominalMultiple:
      - *nineTimes
    reading:
      confidence: assumed
      source: Spreads are taken to be counted along the ladder, across bands. The choice of reference follows brokers' descriptions

  settlementFee:
    rates:
      - from: 2018-01-01
        value:
          standard: { share: 0.00002, least: 2, most: 100 }
          crossed: { share: 0.00001, least: 1, most: 50 }
        confidence: secondary
        source: Brokers' schedules of the HKSCC stock settlement fee
      - from: 2025-06-30
        value:
          standard: { share: 0.000042 }
          crossed: { share: 0.000021 }
          marketMaking: { share: 0.00002 }
          crossedMarketMaking: { share: 0.00001 }
        confidence: secondary
        source: Brokers' notices of the change to the HKSCC stock settlement fee
    rounding: { confidence: assumed, source: The fee is taken to round to the nearest cent }

  # For liquidity levels 1, 2 and 3: [share of the option's bid, multiple of the underlying's spread].
  optionQuotes:
    terms:
      EXPIRING:
        - { from: 2018-01-01, value: [[0.2, 3], [0.2, 4], [0.3, 7]], confidence: primary, source: &obligations SEHK market maker obligations for stock options }
      NEAR:
        - { from: 2018-01-01, value: [[0.1, 3], [0.1, 4], [0.2, 7]], confidence: primary, source: *obligations }
      QUARTER:
        - { from: 2018-01-01, value: [[0.2, 4], [0.2, 6], [0.3, 10]], confidence: assumed, source: SEHK market maker obligations for stock options; level 3 is not confirmed }
      FAR:
        - { from: 2018-01-01, value: [[0.2, 8], [0.2, 12], [0.3, 20]], confidence: assumed, source: The figures for later months are not confirmed }
    months:
      - from: 2018-01-01
        value: { expiringDays: 3, nearMonths: 3, quarterMonths: 2 }
        confidence: assumed
        source: SEHK market maker obligations for stock options; the days left are taken to be business days
    overrides: {}
