approvals:
  # The most that the SFC's routes allow on top of a limit, as a multiple of it.
  maxExcess:
    - { from: 2018-01-01, value: 3, confidence: primary, source: "The SFC's routes allow an excess of at most 300% of the limit" }
  # How many business days before an approval's last date APPROVAL_ENDING is raised.
  noticeBusinessDays:
    - { from: 2018-01-01, value: 10, confidence: assumed, source: No rule sets a notice period. Ten business days leave time to renew or to unwind }
