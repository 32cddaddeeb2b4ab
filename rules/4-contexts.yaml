# property_contexts as init and the build read it.
version: 1
rules:
  - id: contexts-syntax
    summary: init skips or misreads a line of property_contexts.
    help: >-
      A line is NAME CONTEXT, then optionally exact or prefix, then optionally a value type. There are
      no trailing comments. init logs a bad line and boots without its label.
    min-sdk: 28
    check: contexts-syntax
    severity: error
    gates:
      - says: the build refuses this
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.speed  u:object_r:vendor_fan_prop:s0 exact int  # in rpm
      corrected:
        vendor/property_contexts: |
          # in rpm
          vendor.fan.speed  u:object_r:vendor_fan_prop:s0 exact int

  - id: contexts-duplicate
    summary: Two property_contexts entries have the same name and kind.
    help: >-
      init cannot build its table of labels and stops the boot, even if both entries give the same
      context. An exact entry and a prefix entry for the same name are not duplicates. The prefixes
      "a.b" and "a.b." are not duplicates either.
    min-sdk: 28
    check: contexts-duplicate
    severity: error
    gates:
      - says: the build refuses this, and init aborts the boot
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.  u:object_r:vendor_fan_prop:s0
        odm/property_contexts: |
          vendor.fan.  u:object_r:vendor_fan_prop:s0
      corrected:
        odm/property_contexts: |
          # The vendor's file labels vendor.fan. already.

  - id: contexts-unknown-type
    summary: A label is not a property type of the policy.
    help: >-
      A context must read u:object_r:TYPE:s0, where TYPE exists and has property_type. Otherwise no
      domain can be allowed to use the property.
    min-sdk: 28
    needs: [property_type]
    check: contexts-unknown-type
    severity: error
    gates:
      - if: {older-vendor: true}
        severity: warning
        says: >-
          the vendor policy is older than the system's, so no build checks the two together; one will
          once it is upgraded
      - says: the build refuses this
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.  u:object_r:vendor_fans_prop:s0
      corrected:
        vendor/property_contexts: |
          vendor.fan.  u:object_r:vendor_fan_prop:s0
