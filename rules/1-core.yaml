# The four rules that keep system and vendor properties apart, from Android 9.
version: 1
rules:
  - id: core-writes-vendor-property
    summary: A coredomain may set a vendor property type.
    help: >-
      The system image must work with any vendor image. So init is the only system process
      (coredomain) that may set a vendor property. From Android 11, a vendor property type is any
      property type without system_property_type. Before that, it is any type outside a fixed list.
      Types with extended_core_property_type are exempt. A write by a member of
      system_writes_vendor_properties_violators is reported too, because you must remove these
      writes before you can remove the attribute.
    message: "{domain} may set vendor property type {type}"
    min-sdk: 28
    needs: [coredomain, property_type, extended_core_property_type]
    may-lack: &without-compatible-property
      if: {compatible-property: false}
      because: a build with the compatible-property switch off drops it from the binary policy
    neverallow:
      - min-sdk: 30
        needs: [system_property_type]
        rule: >-
          { coredomain -init } { property_type -system_property_type -extended_core_property_type
          }:property_service set
      - min-sdk: 29
        rule: >-
          { coredomain -init } { property_type -extended_core_property_type
          -apexd_prop -audio_prop -bluetooth_a2dp_offload_prop -bluetooth_audio_hal_prop
          -bluetooth_prop -bootloader_boot_reason_prop -boottime_prop -bpf_progs_loaded_prop
          -config_prop -cppreopt_prop -ctl_adbd_prop -ctl_bootanim_prop -ctl_bugreport_prop
          -ctl_console_prop -ctl_default_prop -ctl_dumpstate_prop -ctl_fuse_prop -ctl_gsid_prop
          -ctl_interface_restart_prop -ctl_interface_start_prop -ctl_interface_stop_prop
          -ctl_mdnsd_prop -ctl_restart_prop -ctl_rildaemon_prop -ctl_sigstop_prop -ctl_start_prop
          -ctl_stop_prop -dalvik_prop -debug_prop -debuggerd_prop -default_prop
          -device_config_activity_manager_native_boot_prop -device_config_boot_count_prop
          -device_config_input_native_boot_prop -device_config_media_native_prop
          -device_config_netd_native_prop -device_config_reset_performed_prop
          -device_config_runtime_native_boot_prop -device_config_runtime_native_prop
          -device_logging_prop -dhcp_prop -dumpstate_options_prop -dumpstate_prop
          -dynamic_system_prop -exported2_config_prop -exported2_default_prop -exported2_radio_prop
          -exported2_system_prop -exported2_vold_prop -exported3_default_prop -exported3_radio_prop
          -exported3_system_prop -exported_bluetooth_prop -exported_config_prop
          -exported_dalvik_prop -exported_default_prop -exported_dumpstate_prop -exported_ffs_prop
          -exported_fingerprint_prop -exported_overlay_prop -exported_pm_prop -exported_radio_prop
          -exported_secure_prop -exported_system_prop -exported_system_radio_prop
          -exported_vold_prop -exported_wifi_prop -ffs_prop -fingerprint_prop -firstboot_prop
          -gsid_prop -heapprofd_enabled_prop -heapprofd_prop -hwservicemanager_prop
          -last_boot_reason_prop -log_prop -log_tag_prop -logd_prop -logpersistd_logging_prop
          -lowpan_prop -lpdumpd_prop -mmc_prop -net_dns_prop -net_radio_prop
          -netd_stable_secret_prop -nfc_prop -overlay_prop -pan_result_prop -persist_debug_prop
          -persistent_properties_ready_prop -pm_prop -powerctl_prop -radio_prop -restorecon_prop
          -safemode_prop -serialno_prop -shell_prop -system_boot_reason_prop -system_lmk_prop
          -system_prop -system_radio_prop -system_trace_prop -test_boot_reason_prop
          -test_harness_prop -theme_prop -time_prop -traced_enabled_prop -traced_lazy_prop
          -vendor_default_prop -vendor_security_patch_level_prop -vold_prop -wifi_log_prop
          -wifi_prop
          }:property_service set
      - min-sdk: 28
        rule: >-
          { coredomain -init } { property_type -extended_core_property_type
          -audio_prop -bluetooth_a2dp_offload_prop -bluetooth_prop -bootloader_boot_reason_prop
          -boottime_prop -config_prop -cppreopt_prop -ctl_bootanim_prop -ctl_bugreport_prop
          -ctl_console_prop -ctl_default_prop -ctl_dumpstate_prop -ctl_fuse_prop
          -ctl_interface_restart_prop -ctl_interface_start_prop -ctl_interface_stop_prop
          -ctl_mdnsd_prop -ctl_restart_prop -ctl_rildaemon_prop -ctl_sigstop_prop -ctl_start_prop
          -ctl_stop_prop -dalvik_prop -debug_prop -debuggerd_prop -default_prop -device_logging_prop
          -dhcp_prop -dumpstate_options_prop -dumpstate_prop -exported2_config_prop
          -exported2_default_prop -exported2_radio_prop -exported2_system_prop -exported2_vold_prop
          -exported3_default_prop -exported3_radio_prop -exported3_system_prop
          -exported_bluetooth_prop -exported_config_prop -exported_dalvik_prop
          -exported_default_prop -exported_dumpstate_prop -exported_ffs_prop
          -exported_fingerprint_prop -exported_overlay_prop -exported_pm_prop -exported_radio_prop
          -exported_secure_prop -exported_system_prop -exported_system_radio_prop
          -exported_vold_prop -exported_wifi_prop -ffs_prop -fingerprint_prop -firstboot_prop
          -hwservicemanager_prop -last_boot_reason_prop -log_prop -log_tag_prop -logd_prop
          -logpersistd_logging_prop -lowpan_prop -mmc_prop -net_dns_prop -net_radio_prop
          -netd_stable_secret_prop -nfc_prop -overlay_prop -pan_result_prop -persist_debug_prop
          -persistent_properties_ready_prop -pm_prop -powerctl_prop -radio_prop -restorecon_prop
          -safemode_prop -serialno_prop -shell_prop -system_boot_reason_prop -system_prop
          -system_radio_prop -test_boot_reason_prop -traced_enabled_prop -vendor_default_prop
          -vendor_security_patch_level_prop -vold_prop -wifi_log_prop -wifi_prop
          }:property_service set
    advice: vendor-write
    severity: warning
    gates:
      - if: {domain-in: system_writes_vendor_properties_violators, min-launch-api: 29}
        severity: error
        says: &only-as-violator >-
          builds only because {domain} is a violator{membership}; GTS refuses that from launch
          level 29
      - if: {domain-in: system_writes_vendor_properties_violators}
        severity: warning
        says: *only-as-violator
      - if: {compatible-property: true}
        severity: error
        says: &refused-when-compatible >-
          the build and CTS refuse this while the compatible-property switch is on
      - if: {asserted: true}
        severity: error
        says: &refused-by-build a neverallow of this device forbids it, so the build refuses it
      - if: {min-launch-api: 29, partitions: [vendor, odm]}
        severity: error
        says: >-
          from launch level 29 CTS also runs on a GSI, which has the compatible-property switch on,
          and refuses this there
      - says: &passes-while-off >-
          passes only while the compatible-property switch is off; the build and CTS refuse it from
          launch level 28
    example:
      faulty:
        vendor/fan.te: |
          vendor_public_prop(vendor_fan_prop)
          set_prop(system_app, vendor_fan_prop)
      corrected:
        vendor/fan.te: |
          # The app calls the fan HAL, and the HAL sets the property.
          vendor_public_prop(vendor_fan_prop)
          set_prop(hal_fan, vendor_fan_prop)

  - id: vendor-write-violator
    summary: A domain is a member of system_writes_vendor_properties_violators.
    help: >-
      This attribute lets a coredomain set vendor properties and still pass the build. GTS requires
      it to have no members on devices that launch with Android 10 (level 29) or later. Remove each
      write first, and then the typeattribute line.
    message: "{domain} is a member of system_writes_vendor_properties_violators"
    min-sdk: 28
    needs: [system_writes_vendor_properties_violators]
    empty-attribute: system_writes_vendor_properties_violators
    exempts-from: core-writes-vendor-property
    severity: warning
    gates:
      - if: {min-launch-api: 29}
        severity: error
        says: GTS refuses any member from launch level 29
      - says: GTS would refuse any member from launch level 29; this device launched at {launch}
    example:
      faulty:
        vendor/fan.te: |
          vendor_public_prop(vendor_fan_prop)
          typeattribute system_app system_writes_vendor_properties_violators;
          set_prop(system_app, vendor_fan_prop)
      corrected:
        vendor/fan.te: |
          # The app calls the fan HAL, and the HAL sets the property.
          vendor_public_prop(vendor_fan_prop)
          set_prop(hal_fan, vendor_fan_prop)

  - id: vendor-reads-extended-core
    summary: A vendor domain may read an extended core property type.
    help: >-
      extended_core_property_type says that a property belongs to the system side, which is why
      coredomains may set it. In return, no vendor domain may read it. Here a vendor domain is any
      domain except coredomains, apps and vendor_init. From Android 11, a type declared with a
      system_*_prop macro does not need the attribute.
    message: "vendor domain {domain} may read extended core property type {type}"
    min-sdk: 28
    needs: &extended-core-needs [domain, coredomain, extended_core_property_type]
    may-lack: *without-compatible-property
    neverallow: >-
      { domain -coredomain -appdomain -vendor_init } { extended_core_property_type -debug_prop
      -logd_prop -nfc_prop -powerctl_prop -radio_prop }:file no_rw_file_perms
    advice: extended-core
    severity: warning
    gates: &extended-core-gates
      - if: {compatible-property: true}
        severity: error
        says: *refused-when-compatible
      - if: {asserted: true}
        severity: error
        says: *refused-by-build
      - says: *passes-while-off
    example:
      faulty:
        system_ext/public/fan.te: |
          system_restricted_prop(fan_mode_prop)
          typeattribute fan_mode_prop extended_core_property_type;
        vendor/fan.te: |
          get_prop(hal_fan, fan_mode_prop)
      corrected:
        system_ext/public/fan.te: |
          system_restricted_prop(fan_mode_prop)

  - id: vendor-writes-extended-core
    summary: A vendor domain may set an extended core property type.
    help: >-
      extended_core_property_type says that a property belongs to the system side, so no vendor
      domain may set it. Here a vendor domain is any domain except coredomains, apps and
      vendor_init. From Android 11, a type declared with a system_*_prop macro does not need the
      attribute.
    message: "vendor domain {domain} may set extended core property type {type}"
    min-sdk: 28
    needs: *extended-core-needs
    may-lack: *without-compatible-property
    neverallow: >-
      { domain -coredomain -appdomain -vendor_init } { extended_core_property_type -nfc_prop
      -powerctl_prop -radio_prop }:property_service set
    advice: extended-core
    severity: warning
    gates: *extended-core-gates
    example:
      faulty:
        system_ext/public/fan.te: |
          system_public_prop(fan_mode_prop)
          typeattribute fan_mode_prop extended_core_property_type;
        vendor/fan.te: |
          set_prop(hal_fan, fan_mode_prop)
      corrected:
        system_ext/public/fan.te: |
          system_public_prop(fan_mode_prop)
