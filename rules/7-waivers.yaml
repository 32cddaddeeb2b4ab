# Upkeep of waivers and baselines.
version: 1
rules:
  - id: unused-waiver
    summary: A waiver or a baseline entry matches no finding.
    help: >-
      Left in place, it would hide the fault if that came back. Only entries for rules that ran are
      judged.
    command: both
    check: waivers
    severity: warning

  - id: expired-waiver
    summary: A waiver is past its date.
    help: A waiver holds through its "expires" day, in UTC. After that its findings are reported again.
    command: both
    check: waivers
    severity: warning
