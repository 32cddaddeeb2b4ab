# Which names and types each partition's property_contexts may hold.
version: 1
rules:
  - id: vendor-name-namespace
    summary: A vendor or odm entry labels a name outside the vendor namespaces.
    help: >-
      A name in the vendor or odm property_contexts must start with vendor. or odm., which may come
      after ro., persist., ctl., ctl.start$, ctl.stop$ or init.svc. Names that start with ro.boot.
      or ro.hardware. are allowed too, and so is persist.camera. up to launch level 30.
      BUILD_BROKEN_VENDOR_PROPERTY_NAMESPACE turns off the build's check, but not the one in VTS.
    message: "{partition} labels {property}, a name outside the vendor namespaces"
    min-sdk: 28
    min-launch-api: 29
    labels:
      partitions: [vendor, odm]
      require-name: &vendor-names
        '^((ro\.|persist\.|init\.svc\.|ctl\.(start\$|stop\$)?)?(vendor|odm)|ro\.(boot|hardware))\.'
    advice: vendor-name
    fix: >-
      only a rename fixes it: move the property under vendor., ro.vendor. or persist.vendor.; if it
      is the platform's, delete the entry
    severity: error
    gates:
      - if: {name: '^persist\.camera\.', max-launch-api: 30}
        severity: "off"
      - if: {name: &dumpstate '^persist\.dumpstate\.verbose_logging\.enabled',
             max-launch-api: 30, min-vendor-api: 31}
        says: the build refuses this from Android 12, though VTS accepts it up to launch level 30
      - if: {name: *dumpstate, max-launch-api: 30, min-sdk: 30}
        severity: "off"
      - if: {min-vendor-api: 31}
        says: >-
          the build and VTS refuse this from launch level 29;
          BUILD_BROKEN_VENDOR_PROPERTY_NAMESPACE silences only the build
      - says: VTS refuses this from launch level 29; the build checks it only from Android 12
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/property_contexts: |
          persist.fan.  u:object_r:vendor_fan_prop:s0
      corrected:
        vendor/property_contexts: |
          persist.vendor.fan.  u:object_r:vendor_fan_prop:s0

  - id: vendor-type-namespace
    summary: A vendor or odm entry uses a type whose name lacks the vendor_ prefix.
    help: >-
      A type in the vendor's property_contexts must start with vendor_. In odm's file it must start
      with vendor_ or odm_. The build also accepts odm_ in the vendor's file, but VTS does not.
    message: "{partition} labels {property} with {type}, a type without the vendor_ prefix"
    min-sdk: 30
    min-launch-api: 30
    labels: {partitions: [vendor, odm], require-type: '^vendor_'}
    fix: >-
      only a rename fixes it: label the name with a type of your own that starts with vendor_; if the
      name is the platform's, delete the entry
    severity: error
    gates:
      - if: {type: '^odm_', partitions: [odm]}
        severity: "off"
      - if: {type: '^odm_'}
        says: VTS refuses odm_ types in the vendor file from launch level 30, though the build accepts them
      - if: {min-vendor-api: 31}
        says: >-
          the build and VTS refuse this from launch level 30;
          BUILD_BROKEN_VENDOR_PROPERTY_NAMESPACE silences only the build
      - says: VTS refuses this from launch level 30; the build checks it only from Android 12
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(fan_prop)
        vendor/property_contexts: |
          vendor.fan.  u:object_r:fan_prop:s0
      corrected:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/property_contexts: |
          vendor.fan.  u:object_r:vendor_fan_prop:s0

  - id: platform-type-namespace
    summary: A platform entry uses a type with a vendor_ or odm_ prefix.
    help: >-
      Those prefixes are kept for the vendor side, so that a system update cannot clash with it.
      Three of AOSP's own types are exempt.
    message: "the platform labels {property} with {type}, a type with a vendor prefix"
    min-sdk: 30
    min-launch-api: 30
    labels:
      partitions: [system]
      forbid-type: '^(?!vendor_(default|security_patch_level|socket_hook)_prop$)(vendor|odm)_'
    fix: rename the type, or move the entry to the vendor's property_contexts
    severity: warning
    gates:
      - says: &replaced-by-gsi >-
          VTS has a test for this, but it runs on a GSI, which replaces this file; the build does not
          check it
    example:
      faulty:
        system/sepolicy/private/fan.te: |
          system_internal_prop(vendor_fan_mode_prop)
        system/sepolicy/private/property_contexts: |
          persist.sys.fan.mode  u:object_r:vendor_fan_mode_prop:s0
      corrected:
        system/sepolicy/private/fan.te: |
          system_internal_prop(fan_mode_prop)
        system/sepolicy/private/property_contexts: |
          persist.sys.fan.mode  u:object_r:fan_mode_prop:s0

  - id: product-name-namespace
    summary: A product entry labels a name in a vendor namespace.
    help: >-
      Names in the vendor's namespaces belong in the vendor's property_contexts. VTS looks only at
      entries that are exact and give a value type, and so does this rule.
    message: "product labels {property}, a name in a vendor namespace"
    min-sdk: 28
    min-launch-api: 29
    labels: {partitions: [product], only-typed-exact: true, forbid-name: *vendor-names}
    fix: rename the property, or move the entry to the vendor's property_contexts
    severity: warning
    gates:
      - says: *replaced-by-gsi
    example:
      faulty:
        product/private/fan.te: |
          system_internal_prop(fan_mode_prop)
        product/private/property_contexts: |
          ro.vendor.fan.mode  u:object_r:fan_mode_prop:s0 exact string
      corrected:
        product/private/property_contexts: |
          ro.product.fan.mode  u:object_r:fan_mode_prop:s0 exact string

  - id: actionable-property-disabled
    summary: ro.actionable_compatible_property.enabled is not true.
    help: >-
      The property turns on init's check of vendor triggers, and tells CTS to apply the
      compatible-property rules. VTS requires it on every device that launches with Android 9 or later.
    min-sdk: 28
    min-launch-api: 28
    check: actionable-property
    fix: >-
      remove PRODUCT_ACTIONABLE_COMPATIBLE_PROPERTY_DISABLE and PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE
      from the product's makefiles
    severity: error
    gates:
      - if: {partitions: [vendor, odm]}
        says: VTS refuses this from launch level 28; the build accepts it
      - severity: warning
        says: *replaced-by-gsi
    example:
      faulty:
        /system/build.prop: |
          ro.actionable_compatible_property.enabled=false
      corrected:
        /system/build.prop: |
          ro.actionable_compatible_property.enabled=true
