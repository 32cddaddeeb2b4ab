# The attributes that labels and domains need, as AOSP's sepolicy_tests asks for them.
version: 1
rules:
  - id: label-lacks-attribute
    summary: A type lacks the attribute that its path needs.
    help: >-
      The platform's rules and neverallows name attributes, so a type without the right one escapes
      them. Types under /data need data_file_type, and outside /data/vendor also core_data_file_type.
      /vendor and /odm need vendor_file_type; /system, /system_ext and /product need system_file_type.
      proc, sysfs, debugfs, tracefs and bpf each have their own attribute. So has /dev/dma_heap, and
      above vendor API level 35 all of /dev.
    command: all
    min-sdk: 28
    path-labels:
      - {paths: /data/, require: data_file_type, cts-vendor-api: 28}
      - paths: /data/
        except-paths: /data/vendor
        require: core_data_file_type
        vendor-fix: >-
          vendor code may not use this part of /data: move the files, and this label, below
          /data/vendor/
      - {paths: /vendor/, require: vendor_file_type, max-sdk: 30, cts-vendor-api: 28}
      - paths: [/vendor/, /odm/]
        except-paths: [/vendor/etc/selinux/, /vendor/odm/etc/selinux/, /odm/etc/selinux/]
        require: vendor_file_type
        min-sdk: 31
        cts-vendor-api: 28
      - paths: /system/
        require: system_file_type
        min-sdk: 29
        max-sdk: 30
        vendor-fix: &install-on-vendor >-
          install the file on the vendor partition and change this path; or move the type and this
          label to the system side's policy, with system_file_type
      - paths: [/system/, /system_ext/, /product/]
        except-paths: [/system/vendor/, /system/overlay/, /system_ext/overlay/, /product/overlay/,
                       /system/system_ext/overlay/, /system/product/overlay/,
                       /product/vendor_overlay/, /system/product/vendor_overlay/]
        require: system_file_type
        min-sdk: 31
        max-sdk: 34
        vendor-fix: *install-on-vendor
      - paths: [/system/, /system_ext/, /product/]
        except-paths: [/system/vendor/, /system/overlay/, /system_ext/overlay/, /product/overlay/,
                       /system/system_ext/overlay/, /system/product/overlay/,
                       /product/vendor_overlay/, /system/product/vendor_overlay/,
                       /product/etc/security/adb_keys, /system/product/etc/security/adb_keys]
        require: system_file_type
        min-sdk: 35
        vendor-fix: *install-on-vendor
      - {genfs: proc, require: proc_type, cts-vendor-api: 28}
      - genfs: sysfs
        paths: /sys/
        except-paths: [/sys/kernel/debug/, /sys/kernel/tracing]
        require: sysfs_type
        cts-vendor-api: 28
      - genfs: debugfs
        paths: [/sys/kernel/debug/, /sys/kernel/tracing]
        require: debugfs_type
        cts-vendor-api: 31
      - {genfs: tracefs, require: debugfs_type, max-sdk: 32, cts-vendor-api: 31}
      - genfs: tracefs
        paths: /sys/kernel/tracing
        require: tracefs_type
        min-sdk: 33
        cts-vendor-api: 31
      - {genfs: bpf, require: bpffs_type, min-sdk: 33, cts-vendor-api: 34}
      - {paths: /dev/dma_heap/, require: dmabuf_heap_device_type, min-sdk: 31}
      - paths: /dev
        except-paths: /dev/socket
        except-types: [boringssl_self_test_marker, cgroup_rc_file, dev_cpu_variant, fscklogs,
                       properties_serial, property_info, runtime_event_log_tags_file]
        require: dev_type
        min-sdk: 35
        min-vsr-api: 36
        cts-vendor-api: 36
    severity: error
    gates: &test-gates
      - if: {refused-by: [build, cts]}
        says: the build and CTS refuse this
      - if: {refused-by: build}
        says: the build refuses this
      - if: {refused-by: cts}
        says: CTS refuses this
      - severity: warning
        says: >-
          system and vendor were built apart, so no build or test sees this; one build of both would
          refuse it
    example:
      faulty:
        vendor/file.te: |
          type vendor_fan_table_file, file_type;
        vendor/file_contexts: |
          /vendor/etc/fan(/.*)?  u:object_r:vendor_fan_table_file:s0
      corrected:
        vendor/file.te: |
          type vendor_fan_table_file, file_type, vendor_file_type;

  - id: label-has-attribute
    summary: A type has an attribute that its path forbids.
    help: >-
      Types under /data/vendor must not have core_data_file_type, which gives them to the system side.
      From Android 12, app_data_file_type is only for the types that seapp_contexts gives out. From
      Android 13, tracefs_type is only for the tracing folders.
    command: all
    min-sdk: 28
    path-labels:
      - paths: [/data/vendor/, /data/vendor_ce/, /data/vendor_de/]
        forbid: core_data_file_type
      - paths: [/data/, /vendor/, /odm/, /product/]
        except-types: [shell_data_file, bluetooth_data_file, nfc_data_file, radio_data_file]
        forbid: app_data_file_type
        min-sdk: 31
      - paths: /sys/kernel/debug
        except-paths: /sys/kernel/debug/tracing
        forbid: tracefs_type
        min-sdk: 33
        cts-vendor-api: 31
    severity: error
    gates: *test-gates
    example:
      faulty:
        vendor/file.te: |
          type vendor_fan_data_file, file_type, data_file_type, core_data_file_type;
        vendor/file_contexts: |
          /data/vendor/fan(/.*)?  u:object_r:vendor_fan_data_file:s0
      corrected:
        vendor/file.te: |
          type vendor_fan_data_file, file_type, data_file_type;

  - id: system-domain-not-core
    summary: A domain starts from a system path, but is no coredomain.
    help: >-
      The Treble rules tell the two sides apart by coredomain. A domain's paths are those of the types
      on which it has entrypoint. App domains are not checked.
    command: all
    min-sdk: 28
    executables:
      - paths: /system
        except-paths: /system/vendor
        require: coredomain
        except-domains: &exceptions-until-11
          [adbd, kernel, postinstall, postinstall_dexopt, recovery, system_server, vendor_init]
        max-sdk: 30
        cts-vendor-api: 28
      - paths: [/init, /charger]
        require: coredomain
        except-domains: *exceptions-until-11
        max-sdk: 30
        cts-vendor-api: 28
      - paths: /system
        except-paths: /system/vendor
        require: coredomain
        except-domains: &exceptions-of-12 [vendor_init, modprobe, slideshow, healthd]
        min-sdk: 31
        max-sdk: 32
        cts-vendor-api: 28
      - paths: [/init, /system_ext, /product]
        require: coredomain
        except-domains: *exceptions-of-12
        min-sdk: 31
        max-sdk: 32
        cts-vendor-api: 28
      - paths: /system
        except-paths: /system/vendor
        require: coredomain
        except-domains: &exceptions [vendor_init, modprobe, slideshow]
        min-sdk: 33
        cts-vendor-api: 28
      - paths: [/init, /system_ext, /product]
        require: coredomain
        except-domains: *exceptions
        min-sdk: 33
        cts-vendor-api: 28
      - paths: /second_stage_resources
        require: coredomain
        except-domains: *exceptions
        min-sdk: 35
    severity: error
    gates: *test-gates
    example:
      faulty:
        system_ext/private/themed.te: |
          type themed, domain;
          type themed_exec, file_type, system_file_type;
          allow themed themed_exec:file entrypoint;
        system_ext/private/file_contexts: |
          /system_ext/bin/themed  u:object_r:themed_exec:s0
      corrected:
        system_ext/private/themed.te: |
          type themed, domain, coredomain;
          type themed_exec, file_type, system_file_type;
          allow themed themed_exec:file entrypoint;

  - id: vendor-domain-is-core
    summary: A domain starts from a vendor path, but is a coredomain.
    help: >-
      With coredomain, vendor code gets the system side's access and escapes the bans on vendor
      domains. The property rules also trust this attribute, so fix this finding first.
    command: all
    min-sdk: 28
    executables:
      - paths: [/vendor, /system/vendor]
        forbid: coredomain
        except-domains: *exceptions-until-11
        max-sdk: 30
        cts-vendor-api: 28
      - paths: [/vendor, /system/vendor, /odm]
        forbid: coredomain
        except-domains: *exceptions-of-12
        min-sdk: 31
        max-sdk: 32
        cts-vendor-api: 28
      - paths: [/vendor, /system/vendor, /odm]
        forbid: coredomain
        except-domains: *exceptions
        min-sdk: 33
        cts-vendor-api: 28
    severity: error
    gates: *test-gates
    example:
      faulty:
        vendor/fand.te: |
          type fand, domain, coredomain;
          type fand_exec, file_type, vendor_file_type;
          allow fand fand_exec:file entrypoint;
        vendor/file_contexts: |
          /vendor/bin/fand  u:object_r:fand_exec:s0
      corrected:
        vendor/fand.te: |
          type fand, domain;
          type fand_exec, file_type, vendor_file_type;
          allow fand fand_exec:file entrypoint;

  - id: treble-violator
    summary: A domain is a member of an attribute that lifts a Treble ban.
    help: >-
      These attributes exempt a domain from a neverallow, and the build, CTS or GTS requires them to be
      empty. They are binder_in_vendor_violators, socket_between_core_and_vendor_violators,
      vendor_executes_system_violators, data_between_core_and_vendor_violators,
      hal_automotive_socket_exemption and update_provider. GTS is not public, so we take its launch
      levels from what shipped firmware does.
    command: all
    min-sdk: 28
    check: treble-violators
    attributes:
      - binder_in_vendor_violators
      - socket_between_core_and_vendor_violators
      - vendor_executes_system_violators
      - data_between_core_and_vendor_violators
      - hal_automotive_socket_exemption
      - update_provider
    severity: error
    gates:
      - if: {attribute: hal_automotive_socket_exemption, automotive: true}
        severity: "off"
      - if: {cause: debug-only}
        severity: note
        says: a user build leaves this out, and CTS and GTS run on user builds
      - if: {attribute: update_provider, min-sdk: 36}
        says: CTS refuses this
      - if: {attribute: hal_automotive_socket_exemption, min-launch-api: 27}
        says: CTS refuses this
      - if: {attribute: binder_in_vendor_violators, max-sdk: 30, min-launch-api: 27}
        says: &cts-and-build >-
          CTS refuses this, and so does a build before 14 QPR2 without PRODUCT_FULL_TREBLE_OVERRIDE
      - if:
          attribute: [socket_between_core_and_vendor_violators, vendor_executes_system_violators]
          max-sdk: 34
          min-launch-api: 27
        says: *cts-and-build
      - if: {refused-by: build}
        says: the build refuses this
      - if:
          attribute: [binder_in_vendor_violators, vendor_executes_system_violators]
          min-launch-api: 27
        says: GTS refuses this
      - if: {attribute: data_between_core_and_vendor_violators, min-launch-api: 28}
        says: GTS refuses this
      - severity: warning
        says: no test refuses this on this release at launch level {launch}
    example:
      faulty:
        vendor/fan.te: |
          typeattribute hal_fan vendor_executes_system_violators;
      corrected:
        vendor/fan.te: |
          # hal_fan runs /vendor/bin/sh, so it needs no exemption.

  - id: isolated-app-access
    summary: An isolated domain may do something that isolated_app may not.
    help: >-
      From Android 14 there are several isolated domains, in the attribute isolated_app_all. The build
      lets them have only the access of isolated_app, and a short list for codecs and neural networks.
      The usual cause is an older rule that leaves out only isolated_app.
    command: all
    check: isolated-apps
    excused-access:
      - access: >-
          isolated_app_all { codec2_config_prop device_config_nnapi_native_prop hwservicemanager_prop
          media_variant_prop nnapi_ext_deny_product_prop toolbox_exec }:file ~write
      - access: >-
          isolated_app_all { hal_allocator_default hal_codec2_server hal_graphics_allocator_server
          hal_neuralnetworks_server mediacodec mediaswcodec }:{ binder fd } *
      - access: isolated_app_all hwservicemanager:binder *
      - access: isolated_app_all servicemanager:fd *
      - access: >-
          isolated_app_all { hal_codec2_hwservice hal_graphics_allocator_hwservice
          hal_graphics_mapper_hwservice hal_neuralnetworks_hwservice hal_omx_hwservice
          hidl_allocator_hwservice hidl_manager_hwservice hidl_memory_hwservice
          hidl_token_hwservice }:hwservice_manager *
      - access: >-
          isolated_app_all { hal_graphics_allocator_service hal_graphics_mapper_service
          hal_neuralnetworks_service }:service_manager *
      - access: >-
          isolated_app_all { isolated_compute_allowed_service isolated_compute_allowed_device }:{
          service_manager chr_file } *
      - {access: "isolated_app_all gpu_device:dir ~write", min-sdk: 35}
      - {access: "isolated_app_all sysfs_gpu:file ~write", min-sdk: 35}
      - access: >-
          isolated_app_all { isolated_compute_allowed_service isolated_compute_allowed_device }:{
          binder dir fd file lnk_file } *
        min-sdk: 36
      - {access: "isolated_app_all vendor_sysfs_public:{ dir file lnk_file } ~write", min-sdk: 36}
      - {access: "isolated_app_all vendor_sysfs_soc:dir ~write", min-sdk: 36}
      - access: isolated_app_all { vendor_dspservice vendor_hal_dspmanager }:{ binder fd } *
        min-sdk: 36
    fix: >-
      write -isolated_app_all where the rule says -isolated_app; or take {domain} out of the rule in
      another way
    severity: error
    gates: *test-gates
    example:
      faulty:
        system/sepolicy/public/isolated.te: |
          attribute isolated_app_all;
          type isolated_app, domain, appdomain, isolated_app_all;
          type isolated_compute_app, domain, appdomain, isolated_app_all;
        vendor/app.te: |
          type vendor_fan_file, file_type, vendor_file_type;
          allow { appdomain -isolated_app } vendor_fan_file:file getattr;
      corrected:
        vendor/app.te: |
          type vendor_fan_file, file_type, vendor_file_type;
          allow { appdomain -isolated_app_all } vendor_fan_file:file getattr;

  - id: permissive-domain
    summary: A domain is permissive.
    help: >-
      SELinux logs what a permissive domain does, but denies it nothing. That helps while you write a
      policy, and a user build must not have it.
    command: all
    check: permissive-domains
    fix: delete the permissive statement, or put it inside userdebug_or_eng(`...')
    severity: error
    gates:
      - if: {user-build: true}
        says: a user build and CTS refuse this
      - if: {partitions: system}
        severity: note
        says: the platform does this on userdebug and eng builds
      - if: {cause: debug-only}
        severity: note
        says: a user build leaves the statement out
      - severity: warning
        says: this is not a user build; a user build refuses it, unless the statement is left out there
    example:
      faulty:
        vendor/fan.te: |
          permissive hal_fan;
      corrected:
        vendor/fan.te: |
          userdebug_or_eng(`permissive hal_fan;')
