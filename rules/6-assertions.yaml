# Assertions that the device's policy, or a file of rules, states.
version: 1
rules:
  - id: property-neverallow
    summary: An access to a property breaks an assertion in the device's own policy.
    help: >-
      This rule checks every neverallow on property_service, and on files of a property type. It
      leaves out what another built-in rule reports. It needs the CIL or the sources, because a
      binary policy holds no assertions.
    check: property-assertions
    severity: error
    gates: &own-assertion-gates
      - if: {older-vendor: true}
        severity: note
        says: >-
          the vendor policy is older than the system's; init checks no assertions when it joins them,
          and such conflicts are normal
      - if: {refused-by: [build, cts]}
        says: the build refuses this; do not edit the assertion, as CTS has its own copy
      - if: {refused-by: build}
        says: the build refuses this
      - severity: note
        says: >-
          system and vendor were built apart, and the vendor's build and CTS apply the debugfs
          assertions only from launch level 31
    example:
      faulty:
        vendor/fan.te: |
          # vendor.fan.speed has no label of its own, so it has the default one.
          set_prop(hal_fan, vendor_default_prop)
      corrected:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
          set_prop(hal_fan, vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.  u:object_r:vendor_fan_prop:s0

  - id: neverallow
    summary: An access breaks an assertion in the device's own policy.
    help: >-
      The neverallow command runs this rule. It checks every neverallow and neverallowx, of any
      class, against the policy that the device boots with.
    command: neverallow
    check: own-assertions
    severity: error
    gates: *own-assertion-gates
    example:
      faulty:
        vendor/fan.te: |
          allow hal_fan system_file:file { open read write };
      corrected:
        vendor/fan.te: |
          allow hal_fan system_file:file { open read };

  - id: rules-neverallow
    summary: An access breaks an assertion in a file given with --rules.
    help: >-
      The neverallow command runs this rule. --rules also takes a folder with an unchanged
      system/sepolicy, and makes CTS's file from it. As in CTS, the BEGIN_ and END_ markers in the file
      decide which assertions apply to the device. If the vendor policy is older than the system's,
      only the system side is checked, also as in CTS.
    command: neverallow
    check: assertion-files
    severity: error
    example:
      faulty:
        .treble-lint.yaml: |
          neverallow-rules: acme.conf
        acme.conf: |
          neverallow appdomain vendor_fan_prop:file read;
        vendor/fan.te: |
          vendor_restricted_prop(vendor_fan_prop)
          get_prop(shell, vendor_fan_prop)
      corrected:
        vendor/fan.te: |
          vendor_restricted_prop(vendor_fan_prop)

  - id: weakened-assertion
    summary: A change lets an access through by editing one of the platform's assertions.
    help: >-
      The build accepts an access once its neverallow is edited or deleted, but CTS tests the device
      against its own copy of the platform's assertions. With --staged or --commit, this rule tries
      the assertions from before the change on the policy after it. For edits that are older, give
      --rules an unchanged system/sepolicy.
    command: all
    check: weakened-assertions
    severity: error
    gates:
      - says: the build accepts this, but CTS has its own copy of the assertion, and fails
    example:
      faulty:
        HEAD:system/sepolicy/private/shell.te: |
          neverallow { domain -init } shell:file write;
        system/sepolicy/private/shell.te: |
          neverallow { domain -init -system_app } shell:file write;
          allow system_app shell:file write;
      corrected:
        system/sepolicy/private/shell.te: |
          neverallow { domain -init } shell:file write;
