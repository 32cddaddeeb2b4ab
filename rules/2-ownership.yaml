# Owner and scope attributes, from Android 11.
version: 1
rules:
  - id: vendor-reads-system-internal
    summary: A domain outside coredomain may read a system-internal property type.
    help: >-
      The vendor side, including vendor_init, may read a system property only if its type is
      declared restricted or public. The other system properties can change in any system update.
    message: "{domain}, which is not a coredomain, may read system-internal property type {type}"
    min-sdk: 30
    needs: &system-needs [domain, coredomain, system_property_type, system_public_property_type]
    may-lack: &without-sysprop-neverallow
      if: {max-sdk: 30, max-launch-api: 29}
      because: >-
        an Android 11 build with BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW drops it from the binary
        policy
    neverallow: >-
      { domain -coredomain } { system_property_type system_internal_property_type
      -system_restricted_property_type -system_public_property_type }:file no_rw_file_perms
    advice: scope
    fix: declare it with system_restricted_prop({type}) in a public folder, or remove the read
    severity: warning
    gates: &sysprop-gates
      - &older-vendor
        if: {older-vendor: true, max-vendor-api: 34}
        severity: note
        says: >-
          the vendor policy is older than the system's, so neither the build nor CTS checks the two
          together; they will once it is upgraded
      - if: {min-launch-api: 30}
        severity: error
        says: the build and CTS refuse this from launch level 30
      - &asserted
        if: {asserted: true}
        severity: error
        says: a neverallow of this device forbids it, so the build refuses it
      - says: >-
          builds only with BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW; CTS refuses it from launch level
          30
    example:
      faulty:
        system_ext/public/fan.te: |
          system_internal_prop(fan_mode_prop)
        vendor/fan.te: |
          get_prop(hal_fan, fan_mode_prop)
      corrected:
        system_ext/public/fan.te: |
          system_restricted_prop(fan_mode_prop)

  - id: vendor-writes-system-property
    summary: A domain outside coredomain may set a system property type that is not public.
    help: >-
      The vendor side, including vendor_init, may set a system property only if its type is declared
      public.
    message: "{domain}, which is not a coredomain, may set system property type {type}"
    min-sdk: 30
    needs: *system-needs
    may-lack: *without-sysprop-neverallow
    neverallow: >-
      { domain -coredomain } { system_property_type -system_public_property_type }:property_service
      set
    advice: scope
    fix: declare it with system_public_prop({type}) in a public folder, or remove the write
    severity: warning
    gates: *sysprop-gates
    example:
      faulty:
        system_ext/public/fan.te: |
          system_restricted_prop(fan_mode_prop)
        vendor/fan.te: |
          set_prop(hal_fan, fan_mode_prop)
      corrected:
        system_ext/public/fan.te: |
          system_public_prop(fan_mode_prop)

  - id: core-reads-vendor-internal
    summary: A coredomain may read a vendor-internal property type.
    help: >-
      A coredomain may read a vendor property only if its type is declared restricted or public.
      init and dumpstate are exempt.
    message: "coredomain {domain} may read vendor-internal property type {type}"
    min-sdk: 30
    needs: &vendor-needs [coredomain, vendor_property_type, vendor_public_property_type]
    may-lack: *without-sysprop-neverallow
    neverallow: >-
      { coredomain -init -dumpstate } { vendor_property_type vendor_internal_property_type
      -vendor_restricted_property_type -vendor_public_property_type }:file no_rw_file_perms
    advice: scope
    fix: declare it with vendor_restricted_prop({type}), or remove the read
    severity: warning
    gates: *sysprop-gates
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
          get_prop(system_app, vendor_fan_prop)
      corrected:
        vendor/fan.te: |
          vendor_restricted_prop(vendor_fan_prop)
          get_prop(system_app, vendor_fan_prop)

  - id: core-writes-vendor-restricted
    summary: A coredomain may set a vendor property type that is not public.
    help: >-
      A coredomain other than init may not set a vendor property whose type is internal or
      restricted. The violators attribute does not lift this rule. A public type passes this rule,
      but it still breaks core-writes-vendor-property.
    message: "coredomain {domain} may set {type}, a vendor property type that is not public"
    min-sdk: 30
    needs: *vendor-needs
    may-lack: *without-sysprop-neverallow
    neverallow: >-
      { coredomain -init } { vendor_property_type -vendor_public_property_type }:property_service
      set
    advice: vendor-write
    severity: warning
    gates: *sysprop-gates
    example:
      faulty:
        vendor/fan.te: |
          vendor_restricted_prop(vendor_fan_prop)
          set_prop(system_app, vendor_fan_prop)
      corrected:
        vendor/fan.te: |
          # The app only reads the property. To change it, the app calls the fan HAL.
          vendor_restricted_prop(vendor_fan_prop)
          get_prop(system_app, vendor_fan_prop)
          set_prop(hal_fan, vendor_fan_prop)

  - id: property-without-owner
    summary: A property type belongs to neither the system nor the vendor.
    help: >-
      From Android 12 no domain, not even init, may read a property type that has neither
      system_property_type nor vendor_property_type. A bare "type x, property_type;" gives it neither.
    message: "property type {type} has no owner"
    min-sdk: 31
    needs: [domain, property_type, system_property_type, vendor_property_type]
    neverallow: >-
      domain { property_type -system_property_type -vendor_property_type }:file no_rw_file_perms
    per: type
    advice: owner
    severity: warning
    gates:
      - *older-vendor
      - if: {min-launch-api: 31}
        severity: error
        says: the build and CTS refuse this from launch level 31
      - *asserted
      - says: >-
          builds only with BUILD_BROKEN_ENFORCE_SYSPROP_OWNER; CTS refuses it from launch level 31
    example:
      faulty:
        vendor/fan.te: |
          type vendor_fan_prop, property_type;
      corrected:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)

  - id: property-with-two-owners
    summary: A property type belongs to both the system and the vendor.
    help: >-
      From Android 12 no domain may use a type that has both system_property_type and
      vendor_property_type. No build switch lifts this.
    message: "property type {type} has both system_property_type and vendor_property_type"
    min-sdk: 31
    needs: [domain, system_property_type, vendor_property_type]
    neverallow: "domain system_property_type:{ file property_service } *"
    type-in: vendor_property_type
    per: type
    fix: >-
      keep one owner; if both sides need the property, declare it with that owner's restricted or
      public macro
    severity: error
    gates:
      - *older-vendor
      - says: the build and CTS refuse this at any launch level
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
          typeattribute vendor_fan_prop system_property_type;
      corrected:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)

  - id: core-writes-vendor-name
    summary: A coredomain may set a name in a vendor namespace, under a system-side label.
    help: >-
      Android's rules look at types, not at names. So a coredomain can set a vendor name if its
      label is a system type or an extended core type. The build and the test suites accept this,
      but the system image then depends on a name that the vendor owns.
    message: "coredomain {domain} may set {property}, a vendor name whose label is {type}"
    min-sdk: 28
    needs: [coredomain, extended_core_property_type]
    may-lack:
      if: {compatible-property: false}
      because: a build with the compatible-property switch off drops it from the binary policy
    neverallow: >-
      { coredomain -init } { system_property_type core_property_type extended_core_property_type
      }:property_service set
    names: '^(ro\.|persist\.)?(vendor|odm)\.'
    per: name
    fix: give the property a system-side name, or move the write behind a HAL
    severity: note
    example:
      faulty:
        system_ext/private/fan.te: |
          system_internal_prop(fan_mode_prop)
          set_prop(system_app, fan_mode_prop)
        system_ext/private/property_contexts: |
          persist.vendor.fan.mode  u:object_r:fan_mode_prop:s0
      corrected:
        system_ext/private/property_contexts: |
          persist.sys.fan.mode  u:object_r:fan_mode_prop:s0
