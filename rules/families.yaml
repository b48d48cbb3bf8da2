warningShare:
  - { from: 2018-01-01, value: 0.8, confidence: primary, source: Headroom's default }

families:
  HSI:
    name: Hang Seng Index
    session: INDEX
    wholeStrikes: true
    expiry: &monthEnd { rule: MONTH_END, confidence: primary, source: HKEX contract specifications }
    netDeltaLimit:
      - { from: 2018-01-01, value: 10000, confidence: primary, source: HKEX position limits table }
      - { from: 2025-07-02, value: 15000, confidence: secondary, source: SFC consultation conclusions of 30 April 2025 }
    miniDeltaLimit:
      - { from: 2018-01-01, value: 2000, confidence: assumed, source: &miniCap "HKEX consultation conclusions of 2022, paragraph 39, read as one cap on futures and one on options" }
      - &miniCapEnds { from: 2023-12-22, value: none, confidence: primary, source: "HKEX consultation conclusions of 2022, paragraph 39" }
    fullReportingShare: &sixtyPercent
      - { from: 2018-01-01, value: 0.6, confidence: secondary, source: HKFE Rule 628(c) }
    roots:
      HSI:
        name: Hang Seng Index futures and options
        contracts: [FUTURES, OPTIONS]
        weight: &standard
          - { from: 2018-01-01, value: 1, confidence: primary, source: HKEX position limits table }
        reportingLevel: &level
          - { from: 2018-01-01, value: 500, confidence: assumed, source: "HKEX large open positions table, read as reportable at the level, on long plus short" }
      PHS:
        name: Hang Seng Index futures options
        contracts: [OPTIONS]
        expiry: &thirdFriday { rule: THIRD_FRIDAY, confidence: assumed, source: "Options on index futures are taken to expire on the third Friday, which fits every listed expiry" }
        exercise: { into: HSI, fromDelta: 0.5, confidence: assumed, source: &exercise An option on futures with a delta of 0.5 or more in size is expected to become a future }
        weight: *standard
        reportingLevel: *level
      MHI:
        name: Mini-Hang Seng Index futures and options
        contracts: [FUTURES, OPTIONS]
        miniOf: HSI
        weight: &mini
          - { from: 2018-01-01, value: 0.2, confidence: primary, source: HKEX position limits table }
        reportingLevel: &miniLevel
          - { from: 2018-01-01, value: 2500, confidence: assumed, source: "HKEX large open positions table for minis, read as reportable at the level, on long plus short" }
      HGT: &hsiTotalReturn
        name: Hang Seng Index total return futures
        contracts: [FUTURES]
        announcedWeight: true
        weight:
          - { from: 2018-01-01, value: 3, confidence: assumed, source: The launch weight of HSI total return futures; their codes are taken to be HGT and HNT }
        reportingLevel: *level
      HNT: *hsiTotalReturn

  HSCEI:
    name: Hang Seng China Enterprises Index
    session: INDEX
    wholeStrikes: true
    expiry: *monthEnd
    netDeltaLimit:
      - { from: 2018-01-01, value: 12000, confidence: primary, source: HKEX position limits table }
      - { from: 2025-07-02, value: 25000, confidence: secondary, source: SFC consultation conclusions of 30 April 2025 }
    miniDeltaLimit:
      - { from: 2018-01-01, value: 2400, confidence: assumed, source: *miniCap }
      - *miniCapEnds
    fullReportingShare: *sixtyPercent
    roots:
      HHI:
        name: HSCEI futures and options
        contracts: [FUTURES, OPTIONS]
        weight: *standard
        reportingLevel: *level
      PHH:
        name: HSCEI futures options
        contracts: [OPTIONS]
        expiry: *thirdFriday
        exercise: { into: HHI, fromDelta: 0.5, confidence: assumed, source: *exercise }
        weight: *standard
        reportingLevel: *level
      MCH:
        name: Mini-HSCEI futures and options
        contracts: [FUTURES, OPTIONS]
        miniOf: HHI
        weight: *mini
        reportingLevel: *miniLevel
      HHT: &hsceiTotalReturn
        name: HSCEI total return futures
        contracts: [FUTURES]
        announcedWeight: true
        weight:
          - { from: 2018-01-01, value: 2, confidence: assumed, source: The launch weight of HSCEI total return futures is taken to be 2 }
        reportingLevel: *level
      HHN: *hsceiTotalReturn

  HSTECH:
    name: Hang Seng TECH Index
    session: INDEX
    wholeStrikes: true
    expiry: *monthEnd
    netDeltaLimit:
      - { from: 2018-01-01, value: 21000, confidence: secondary, source: SFC consultation conclusions of 30 April 2025 }
      - { from: 2025-07-02, value: 30000, confidence: secondary, source: SFC consultation conclusions of 30 April 2025 }
    fullReportingShare:
      - { from: 2025-07-02, value: 0.6, confidence: secondary, source: HKFE Rule 628(c) }
    roots:
      HTI:
        name: Hang Seng TECH Index futures and options
        contracts: [FUTURES, OPTIONS]
        weight: *standard
        reportingLevel: &assumedLevel
          - { from: 2018-01-01, value: 500, confidence: assumed, source: HSTECH and USD/CNH are taken to have the reporting level of the other index contracts }
      PTE:
        name: Hang Seng TECH Index futures options
        contracts: [OPTIONS]
        expiry: *thirdFriday
        exercise: { into: HTI, fromDelta: 0.5, confidence: assumed, source: *exercise }
        weight:
          - { from: 2018-01-01, value: 1, confidence: assumed, source: PTE is taken to weigh as the other options on index futures do }
        reportingLevel: *assumedLevel

  USDCNH:
    name: USD/CNH
    session: CURRENCY
    expiry: { rule: BEFORE_THIRD_WEDNESDAY, confidence: secondary, source: "USD/CNH contracts expire two business days before the third Wednesday, which fits every listed expiry" }
    netDeltaLimit:
      - { from: 2018-01-01, value: 8000, confidence: secondary, source: &cnhChanges HKEX announcement of the changes of 22 December 2023 }
      - { from: 2023-12-22, value: 30000, confidence: secondary, source: *cnhChanges }
    spotMonth:
      roots: [CUS]
      businessDays: 5
      limit:
        - { from: 2018-01-01, value: 2000, confidence: secondary, source: *cnhChanges }
        - { from: 2023-12-22, value: 15000, confidence: secondary, source: *cnhChanges }
    roots:
      CUS:
        name: USD/CNH futures and options
        contracts: [FUTURES, OPTIONS]
        weight: *standard
        reportingLevel: *assumedLevel
      MCS:
        name: Mini USD/CNH futures
        contracts: [FUTURES]
        weight:
          - { from: 2018-01-01, value: 0.2, confidence: assumed, source: "Mini USD/CNH futures are taken to be MCS, with a weight of 0.2" }
        reportingLevel: *miniLevel
      UCN:
        name: CNH/USD futures
        contracts: [FUTURES]
        weight:
          - { from: 2018-01-01, value: -0.5, confidence: assumed, source: "CNH/USD futures are taken to be UCN, with a weight of -0.5" }
        reportingLevel: *assumedLevel
