# What the margin estimate needs beyond the risk parameter file.
margin:
  readings:
    method: { confidence: secondary, source: "HKCC's PRiME is SPAN-compatible, so margin follows SPAN as CME documents it" }
    layout: { confidence: secondary, source: "SPAN's expanded unpacked (U2) layout, as public parsers read HKEX's files up to 2019" }
    weeklies: { confidence: assumed, source: The day columns are taken to be blank for a monthly and the day of expiry for a weekly }
    spotDelta: { confidence: assumed, source: A spread is taken to use the earliest months of a tier first }
    credit: { confidence: assumed, source: "The credit is taken to be spreads × ratio × rate × weighted price risk, less time risk, with scenarios 15 and 16 paired with themselves" }
    shortOptionMinimum: { confidence: assumed, source: Short options are taken to be scaled as their deltas are }
    gross: { confidence: assumed, source: "Gross margin is taken to treat each side of each series alone, with no spread charge or credit" }
    rounding: { confidence: assumed, source: "Only totals are taken to be rounded, to cents" }

  roots:
    HSI: &index
      multiplier:
        - { from: 2018-01-01, value: 50, confidence: primary, source: HKEX contract specifications }
    HHI: *index
    HTI: *index
    PHS: *index
    PHH: *index
    PTE: *index
    MHI: &mini
      multiplier:
        - { from: 2018-01-01, value: 10, confidence: primary, source: HKEX contract specifications }
      deltaScaling: &fifth
        - { from: 2018-01-01, value: 0.2, confidence: assumed, source: A mini with no record B is taken to be a fifth of the standard contract }
    MCH: *mini
    CUS:
      multiplier:
        - { from: 2018-01-01, value: 100000, confidence: secondary, source: "A USD/CNH contract is for US$100,000" }
      priceUnit:
        - { from: 2018-01-01, value: 0.0001, confidence: secondary, source: "USD/CNH prices in the risk parameter file, as public parsers read them" }
    MCS:
      deltaScaling: *fifth
