# The files that label paths, services and apps, as the build, the boot and CTS read them.
version: 1
rules:
  - id: file-contexts
    summary: The build refuses a line of file_contexts or genfs_contexts.
    help: >-
      A line is a regex, then optionally a file kind such as -d, then u:object_r:TYPE:s0. TYPE must be
      declared, with file_type, fs_type or dev_type. A regex may appear only once in all partitions,
      even with the same label, and a genfs path may have only one label. From Android 12, the
      executable of a domain must have a system or a vendor path.
    command: all
    min-sdk: 28
    check: file-contexts
    severity: error
    gates:
      - &unreadable
        if: {cause: unreadable}
        says: Android's tools refuse such a file, or lose its labels
      - &build-and-cts
        if: {refused-by: [build, cts]}
        says: the build and CTS refuse this
      - &build
        if: {refused-by: build}
        says: the build refuses this
      - &cts
        if: {refused-by: cts}
        says: CTS refuses this
      - if: {refused-by: boot}
        says: init cannot compile the policy, so the device does not boot
      - if: {cause: repeat}
        severity: note
        says: &apart >-
          system and vendor were built apart, so no build or test sees this; one build of both would
          refuse it
      - severity: warning
        says: *apart
    example:
      faulty:
        vendor/file.te: |
          type vendor_fan_file, file_type, vendor_file_type;
        vendor/file_contexts: |
          /vendor/etc/fan(/.*)?  u:object_r:vendor_fans_file:s0
      corrected:
        vendor/file_contexts: |
          /vendor/etc/fan(/.*)?  u:object_r:vendor_fan_file:s0

  - id: service-contexts
    summary: The build or the boot refuses a line of service, hwservice or vndservice contexts.
    help: >-
      A line is a service's name and u:object_r:TYPE:s0. TYPE must be declared, with
      service_manager_type, hwservice_manager_type or vndservice_manager_type to match the file. A name
      may have only one label in all partitions. The build tests the vendor's service_contexts from
      Android 13.
    command: all
    min-sdk: 28
    check: service-contexts
    severity: error
    gates:
      - *unreadable
      - if: {refused-by: [build, boot]}
        says: the build refuses this, and the service manager would load no labels at boot
      - *build
      - if: {refused-by: boot}
        says: the service manager loads no labels at boot, so the device does not start
      - if: {cause: repeat}
        severity: note
        says: Android logs a warning and goes on
      - severity: warning
        says: *apart
    example:
      faulty:
        vendor/service.te: |
          type hal_fan_service;
        vendor/service_contexts: |
          vendor.fan.IFan/default  u:object_r:hal_fan_service:s0
      corrected:
        vendor/service.te: |
          type hal_fan_service, service_manager_type;

  - id: seapp-contexts
    summary: The build, the boot or CTS refuses a line of seapp_contexts.
    help: >-
      The keys and values must be those of the release, and the domain and type must be declared. From
      Android 12 the type needs app_data_file_type. An entry with a name needs a seinfo. No two entries
      may select the same apps, and none may match a neverallow line of the platform. Above vendor API
      level 34, a vendor entry may not name a coredomain. Each mac_permissions.xml must be valid XML.
      Each of its signers needs a certificate, or a tag of keys.conf, and either a seinfo or packages.
    command: all
    min-sdk: 28
    check: seapp-contexts
    # A built device does not hold these lines, but CTS does.
    seapp-neverallows:
      - lines:
          - domain=system_server isSystemServer=false
          - domain=system_server isSystemServer=""
          - domain=system_app user=((?!system).)*
          - type=system_app_data_file user=((?!system).)*
          - domain=shared_relro user=((?!shared_relro).)*
          - user=shared_relro domain=((?!shared_relro).)*
          - domain=isolated_app user=((?!_isolated).)*
          - domain=shell name=((?!com\.android\.shell).)*
          - user=shell name=((?!com\.android\.shell).)*
          - user=shell domain=((?!shell).)*
          - isEphemeralApp=true domain=((?!ephemeral_app).)*
      - max-sdk: 33
        lines: user=_isolated domain=((?!isolated_app).)*
      - min-sdk: 33
        lines:
          - domain=system_server_startup isSystemServer=false
          - domain=system_server_startup isSystemServer=""
      - min-sdk: 33
        max-sdk: 33
        lines: name=com.android.sdksandbox domain=((?!sdk_sandbox).)*
      - min-sdk: 34
        lines:
          - user=_isolated isIsolatedComputeApp=false domain=((?!isolated_app).)*
          - user=_isolated isIsolatedComputeApp=true domain=((?!isolated_compute_app).)*
          - user=_sdksandbox domain=((?!sdk_sandbox).)*
    severity: error
    gates:
      - *unreadable
      - if: {cause: signer}
        says: >-
          Android then drops every mac_permissions.xml, so no app gets its seinfo and the system's
          own apps do not start
      - *build-and-cts
      - *build
      - if: {refused-by: boot}
        says: Android then loads no entry at all, so the device does not start
      - *cts
      - if: {cause: coredomain}
        severity: note
        says: >-
          the build and CTS refuse this only above vendor API level 34, or with
          PRODUCT_CHECK_VENDOR_SEAPP_VIOLATIONS
      - if: {cause: repeat}
        severity: note
      - severity: warning
        says: *apart
    example:
      faulty:
        vendor/fan_app.te: |
          type vendor_fan_app, domain, appdomain;
        vendor/seapp_contexts: |
          user=_app name=com.example.fan domain=vendor_fan_app
      corrected:
        vendor/seapp_contexts: |
          user=_app seinfo=platform name=com.example.fan domain=vendor_fan_app

  - id: unknown-seinfo
    summary: No mac_permissions.xml gives the seinfo of a seapp_contexts entry.
    help: >-
      An app gets its seinfo from its signer, by mac_permissions.xml. An entry with any other seinfo
      never matches, so the app runs in another domain, usually untrusted_app.
    command: all
    check: unknown-seinfo
    severity: warning
    gates:
      - says: no build or test checks this, but the entry never matches
    example:
      faulty:
        vendor/fan_app.te: |
          type vendor_fan_app, domain, appdomain;
        vendor/seapp_contexts: |
          user=_app seinfo=fan name=com.example.fan domain=vendor_fan_app
      corrected:
        vendor/mac_permissions.xml: |
          <policy>
            <signer signature="@FAN"><seinfo value="fan"/></signer>
          </policy>

  - id: service-without-domain
    summary: init will not start a vendor service, because it has no domain.
    help: >-
      A service needs a seclabel line, or a type transition from init for the label of its program.
      init_daemon_domain makes that transition. If a dump has the bin folder and the program is not in
      it, the service is not reported.
    command: all
    min-sdk: 28
    check: service-domains
    severity: warning
    gates:
      - says: init logs an error and does not start it, even in permissive mode
    example:
      faulty:
        vendor/fan.te: |
          type hal_fan_exec, file_type, vendor_file_type;
        vendor/file_contexts: |
          /vendor/bin/hw/fan  u:object_r:hal_fan_exec:s0
        init.fan.rc: |
          service vendor.fan /vendor/bin/hw/fan
      corrected:
        vendor/fan.te: |
          type hal_fan_exec, file_type, vendor_file_type;
          init_daemon_domain(hal_fan)

  - id: sysprop-type
    summary: A .sysprop file and property_contexts disagree on a property's value type.
    help: >-
      Only exact entries are compared. Integer and Long need int, UInt and ULong need uint, Double needs
      double and Boolean needs bool. Enum needs enum with the same values. All other types need string.
    command: all
    min-sdk: 31
    check: sysprop-types
    severity: error
    gates:
      - *build
      - severity: warning
        says: the build does not compare a property whose scope is Internal
    example:
      faulty:
        vendor/fan.te: |
          vendor_internal_prop(vendor_fan_prop)
        vendor/Fan.sysprop: |
          prop { api_name: "speed" type: Integer prop_name: "vendor.fan.speed" }
        vendor/property_contexts: |
          vendor.fan.speed  u:object_r:vendor_fan_prop:s0 exact string
      corrected:
        vendor/property_contexts: |
          vendor.fan.speed  u:object_r:vendor_fan_prop:s0 exact int
