# When large open position reports are due. The reporting levels are with each family, and with the stock classes.
reporting:
  deadline:
    - { from: 2018-01-01, value: { businessDays: 1, time: "12:00" }, confidence: secondary, source: Accounts of HKEX's large open position reporting procedures }
  reminderMinutes:
    - { from: 2018-01-01, value: 120, confidence: primary, source: Headroom's default }
