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

  - id: unexpanded-entry
    summary: A line of the vendor's property_contexts is valid only after m4 has expanded it.
    help: >-
      From Android 12 until 14 QPR2, the build tests the namespace of each line as it is written. So a
      macro call on a line of its own fails, and so does a macro in place of a name or a type.
    check: unexpanded-entries
    fix: write the entry out, with no macro; put an optional one in a policy folder of its own
    severity: error
    gates:
      - says: the build refuses this from Android 12 until 14 QPR2
    example:
      faulty:
        vendor/property_contexts: |
          ifdef(`has_led', `vendor.led.  u:object_r:vendor_fan_prop:s0')
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
      corrected:
        vendor/property_contexts: |
          vendor.led.  u:object_r:vendor_fan_prop:s0

  - id: other-policy-does-not-compile
    summary: Another policy that the build makes does not compile.
    help: >-
      The build also makes recovery's policy, and the platform's for userdebug. They hold lines that
      the device's policy leaves out, such as those inside recovery_only and not_full_treble. The
      finding says which policy has the fault. If the device's own policy does not compile, that is
      exit code 2.
    command: all
    check: build-remarks
    severity: error
    example:
      faulty:
        vendor/fan.te: |
          recovery_only(`allow hal_fan sytem_file:file read;')
      corrected:
        vendor/fan.te: |
          recovery_only(`allow hal_fan system_file:file read;')

  - id: split-build
    summary: The policy compiles as a whole, but one of the build's steps refuses it.
    help: >-
      The build compiles each partition apart, through CIL, and gives the public types a version. So
      vendor and public policy cannot hold fs_use, portcon, nodecon, constraints or optional, and no
      type can be named all. Up to Android 13, a device's attributes file cannot hold hal_attribute.
      From Android 11 to 14, no folder can be listed twice. An assertion cannot exclude an attribute
      that is expanded, such as hal_camera, unless it stands inside build_test_only.
    command: all
    check: build-remarks
    severity: error
    example:
      faulty:
        vendor/port_contexts: |
          portcon tcp 5555 u:object_r:system_file:s0
      corrected:
        vendor/port_contexts: |
          # The line is now in system_ext/private/port_contexts.
        system_ext/private/port_contexts: |
          portcon tcp 5555 u:object_r:system_file:s0

  - id: breaks-under-gsi
    summary: A vendor statement does not compile without system_ext and product.
    help: >-
      A generic system image (GSI) replaces the device's system_ext and product policy. Vendor rules may
      name their public types all the same, but a genfscon may not.
    command: all
    check: under-gsi
    severity: error
    gates:
      - says: >-
          the build accepts this, but under a GSI the policy does not compile, so the device fails
          CTS and VTS
    example:
      faulty:
        system_ext/public/led.te: |
          type sysfs_led, fs_type, sysfs_type;
        vendor/genfs_contexts: |
          genfscon sysfs /class/led u:object_r:sysfs_led:s0
      corrected:
        vendor/genfs_contexts: |
          # The line is now in system_ext/private/genfs_contexts.
        system_ext/private/genfs_contexts: |
          genfscon sysfs /class/led u:object_r:sysfs_led:s0

  - id: policy-boolean
    summary: The policy has a boolean.
    help: >-
      A boolean changes the policy while the device runs, which Android does not allow.
    command: all
    check: booleans
    fix: delete the boolean, and choose between the rules with m4, for example by BOARD_SEPOLICY_M4DEFS
    severity: error
    gates:
      - says: CTS refuses this
    example:
      faulty:
        vendor/fan.te: |
          bool fan_debug false;
          if (fan_debug) { allow hal_fan system_file:file read; }
      corrected:
        vendor/fan.te: |
          userdebug_or_eng(`allow hal_fan system_file:file read;')

  - id: trusted-app-type
    summary: untrusted_app or app_data_file is exempt from the levels that keep apps apart.
    help: >-
      Each app's files have a level of their own. If untrusted_app is in mlstrustedsubject, or
      app_data_file in mlstrustedobject, the levels no longer keep one app out of another's files.
    command: all
    check: trusted-app-types
    fix: take {type} out of {attribute}; give the attribute to the one domain that needs the access
    severity: error
    gates:
      - says: CTS refuses this
    example:
      faulty:
        system/sepolicy/public/app.te: |
          attribute mlstrustedobject;
          type app_data_file, file_type;
        vendor/fan.te: |
          typeattribute app_data_file mlstrustedobject;
      corrected:
        vendor/fan.te: |
          # app_data_file keeps its levels.
