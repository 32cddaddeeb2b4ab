# Assertions that the device's policy, or a file of rules, states.
version: 1
rules:
  - id: property-neverallow
    summary: An access to a property breaks an assertion in the device's own policy.
    help: >-
      Covers every neverallow on property_service, and on files of a property type, less what another
      built-in rule reports. It needs the CIL or the sources: a binary policy holds no assertions.
    check: property-assertions
    severity: error
    gates: &own-assertion-gates
      - if: {older-vendor: true}
        severity: warning
        says: >-
          the vendor policy is older than the system's; init checks no assertions when it joins them,
          and such conflicts are normal
      - says: the build refuses this

  - id: neverallow
    summary: An access breaks an assertion in the device's own policy.
    help: >-
      Run by the neverallow command. Covers every neverallow and neverallowx, of any class, against
      the policy that boots.
    command: neverallow
    check: own-assertions
    severity: error
    gates: *own-assertion-gates

  - id: rules-neverallow
    summary: An access breaks an assertion in a file given with --rules.
    help: >-
      Run by the neverallow command. CTS's markers gate the assertions by the device's facts, and
      where the vendor policy is older than the system's, only the system side is checked, as in CTS.
    command: neverallow
    check: assertion-files
    severity: error
