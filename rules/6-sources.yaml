# Faults of policy sources and makefiles that do not stop the policy from compiling.
version: 1
rules:
  - id: stray-character
    summary: A policy source has a character that the policy language does not have.
    help: >-
      The usual causes are CRLF line endings, a byte-order mark and a quote that closes nothing. Up
      to Android 12, checkpolicy warns and goes on. From Android 13 the policy does not compile,
      which is exit code 2.
    check: build-remarks
    severity: warning
    gates:
      - says: the build accepts this up to Android 12, and refuses it from Android 13
    example:
      faulty:
        vendor/led.te: |
          get_prop(hal_fan, debug_prop)'
      corrected:
        vendor/led.te: |
          get_prop(hal_fan, debug_prop)

  - id: refused-switch
    summary: A makefile sets a switch that the build does not accept for this device.
    help: >-
      The BUILD_BROKEN switches on properties are only for devices that launched before the rule
      that they lift. From Android 12 the compatible-property switch cannot be turned off. From
      Android 14 the BOARD_PLAT_*_SEPOLICY_DIR variables are obsolete. A user build does not accept
      SELINUX_IGNORE_NEVERALLOWS; that is a warning unless you ask for the user variant by name.
    check: build-remarks
    severity: error
    example:
      faulty:
        BoardConfig.mk: |
          BOARD_VENDOR_SEPOLICY_DIRS += vendor
          BUILD_BROKEN_ENFORCE_SYSPROP_OWNER := true
      corrected:
        BoardConfig.mk: |
          BOARD_VENDOR_SEPOLICY_DIRS += vendor
