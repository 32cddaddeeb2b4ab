# What init discards as it boots. The build and the test suites accept these; the device just runs
# without them.
version: 1
rules:
  - id: vendor-prop-file-denied
    summary: init discards a line of a vendor or odm .prop file.
    help: >-
      init applies these files with the permissions of vendor_init. If vendor_init may not set a
      property, init logs the line and drops it. It always drops lines for ctl.*, sys.powerctl and
      selinux.restorecon_recursive.
    min-sdk: 28
    check: prop-files
    severity: warning
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.  u:object_r:vendor_fan_prop:s0
        vendor.prop: |
          vendor.fan.speed=2
      corrected:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
          set_prop(vendor_init, vendor_fan_prop)

  - id: vendor-setprop-denied
    summary: init refuses a setprop in a vendor or odm script.
    help: >-
      These scripts run as vendor_init, so a setprop works only if vendor_init may set the property.
      From Android 11, no script may set ctl.* at all. Names that contain ${...} are not checked.
    min-sdk: 28
    check: setprops
    severity: warning
    example:
      faulty:
        init.fan.rc: |
          on boot
              setprop persist.sys.fan.speed 2
      corrected:
        init.fan.rc: |
          on boot
              setprop persist.vendor.fan.speed 2

  - id: vendor-trigger-dropped
    summary: init drops a whole "on" block of a vendor or odm script.
    help: >-
      A vendor script may trigger on a property with a vendor prefix, or on one that vendor_init may
      read. On Android 9, a fixed list takes the place of the second case. If one trigger is refused
      or malformed, init drops the block with all its commands.
    min-sdk: 28
    check: triggers
    severity: warning
    example:
      faulty:
        init.fan.rc: |
          on property:persist.sys.fan.boost=1
              start vendor.fan
      corrected:
        init.fan.rc: |
          on property:persist.vendor.fan.boost=1
              start vendor.fan

  - id: prop-value-type
    summary: init refuses a malformed value or name in a vendor or odm .prop file or script.
    help: >-
      The value must have the type that property_contexts gives the name, be UTF-8 and, outside ro.*,
      be at most 91 bytes long. The name may hold only letters, digits, _ - @ : and single dots.
    min-sdk: 28
    check: values
    severity: warning
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
          set_prop(vendor_init, vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.speed  u:object_r:vendor_fan_prop:s0 exact int
        vendor.prop: |
          vendor.fan.speed=fast
      corrected:
        vendor.prop: |
          vendor.fan.speed=3

  - id: misread-file
    summary: init misreads a .prop file, a script or the policy version.
    help: >-
      init does not decode text. A byte-order mark becomes part of the first line. After UTF-16
      text, a NUL byte, a line that ends in CR alone or an unclosed quote, the rest of the file is
      lost. A full-width or no-break space, or full-width punctuation, is part of a word to init.
      Two cases stop the boot, and are errors: a plat_sepolicy_vers.txt that init
      cannot use; and, from Android 12, a new partition whose build.prop is not in its etc folder.
    check: misread-files
    severity: warning
    example:
      faulty:
        init.fan.rc: |
          on boot
              setprop vendor.fan.name "rear fan
              start vendor.fan
      corrected:
        init.fan.rc: |
          on boot
              setprop vendor.fan.name "rear fan"
              start vendor.fan

  - id: stale-precompiled-policy
    summary: init will ignore the precompiled policy.
    help: >-
      The hashes stored with the precompiled policy do not match those on the system side, so init
      compiles the CIL at every boot. That is normal with a GSI or after an update of the system
      alone. It makes the boot a second or two longer.
    check: stale-precompiled
    fix: rebuild the vendor or odm image against this system image to get the faster boot back
    severity: note
    example:
      faulty:
        /system/etc/selinux/plat_sepolicy_and_mapping.sha256: |
          9f2c41d7
        /vendor/etc/selinux/precompiled_sepolicy.plat_sepolicy_and_mapping.sha256: |
          03be7a55
      corrected:
        /vendor/etc/selinux/precompiled_sepolicy.plat_sepolicy_and_mapping.sha256: |
          9f2c41d7
