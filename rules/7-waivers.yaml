# Upkeep of waivers and baselines.
version: 1
rules:
  - id: unused-waiver
    summary: A waiver or a baseline entry matches no finding.
    help: >-
      If it stayed, it would hide the fault when that came back. Only entries for rules that ran are
      checked.
    command: both
    check: waivers
    severity: warning
    example:
      faulty:
        vendor/fan.te: |
          vendor_restricted_prop(vendor_fan_prop)
          get_prop(shell, vendor_fan_prop)
        .treble-lint.yaml: |
          waivers:
            - rule: core-reads-vendor-internal
              domain: shell
              reason: The factory test reads the fan speed.
      corrected:
        .treble-lint.yaml: |
          waivers: []

  - id: expired-waiver
    summary: A waiver is past its date.
    help: >-
      A waiver is valid until the end of its "expires" day, in UTC. After that its findings are
      reported again.
    command: both
    check: waivers
    severity: warning
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
          get_prop(shell, vendor_fan_prop)
        .treble-lint.yaml: |
          waivers:
            - rule: core-reads-vendor-internal
              domain: shell
              reason: The factory test reads the fan speed.
              expires: 2024-06-30
      corrected:
        vendor/fan.te: |
          vendor_restricted_prop(vendor_fan_prop)
          get_prop(shell, vendor_fan_prop)
        .treble-lint.yaml: |
          waivers: []
