# The tests that the build runs on sources, beside compiling the policy.
version: 1
rules:
  - id: duplicate-property
    summary: One partition's sources give a property two values.
    help: >-
      From Android 12 the build joins a partition's .prop files and property variables, and refuses
      two values for one name. An assignment with ?= is only a default, and does not count. The
      build itself assigns some vendor properties, such as ro.hwui.use_vulkan and ro.board.platform;
      set their make variables instead. BUILD_BROKEN_DUP_SYSPROP turns the test off.
    min-sdk: 31
    check: build-test
    severity: error
    gates: &build-refuses
      - says: the build refuses this
    example:
      faulty:
        vendor.prop: |
          ro.vendor.fan.mode=1
          ro.vendor.fan.mode=2
      corrected:
        vendor.prop: |
          ro.vendor.fan.mode?=1
          ro.vendor.fan.mode=2

  - id: frozen-policy
    summary: The platform's policy differs from its frozen copy.
    help: >-
      A release keeps a copy of its policy in system/sepolicy/prebuilts/api, and the build's freeze
      test compares the two. Up to Android 14 QPR1, every file of public/ and private/ must be the
      same. From 14 QPR2 no public type or attribute may go, and from 15 none may be added. Extend
      the policy in system_ext instead: that needs no change to the platform. If you maintain the
      platform, --unsafe-fixes copies the change to the frozen files.
    command: all
    check: build-test
    severity: error
    gates:
      - says: the build's freeze test refuses this
    example:
      faulty:
        system/sepolicy/Android.mk: |
          LOCAL_REQUIRED_MODULES += sepolicy_freeze_test
        system/sepolicy/private/shell.te: |
          get_prop(shell, debug_prop)
      corrected:
        system/sepolicy/prebuilts/api/31.0/private/shell.te: |
          get_prop(shell, debug_prop)

  - id: compat-mapping
    summary: A mapping for older vendor policies lacks a type, or has a name that does not resolve.
    help: >-
      The files in private/compat/VERSION let a vendor policy of that version run on this platform.
      A new public type must be in the set of the old type that it replaces, or in the list
      new_objects of VERSION.ignore.cil. A removed one must be declared in VERSION.cil. Each name in
      the mappings of the platform, and from Android 13 of system_ext and product, must resolve. A
      public type of system_ext needs none of this, so declare new types there.
    command: all
    check: build-test
    severity: error
    gates:
      - says: the build's tests of the mappings refuse this
    example:
      faulty:
        system/sepolicy/Android.mk: |
          LOCAL_REQUIRED_MODULES += sepolicy_compat_test
        system/sepolicy/prebuilts/api/30.0/public/shell.te: |
          type shell, domain;
        system/sepolicy/private/compat/30.0/30.0.cil: |
          (typeattributeset shell_30_0 (shel))
      corrected:
        system/sepolicy/private/compat/30.0/30.0.cil: |
          (typeattributeset shell_30_0 (shell))

  - id: service-without-fuzzer
    summary: A service in the platform's service_contexts has no fuzzer entry.
    help: >-
      From Android 14 each service of the platform needs a line in
      system/sepolicy/build/soong/service_fuzzer_bindings.go. A service of system_ext needs none.
    command: all
    check: build-test
    severity: error
    gates: *build-refuses
    example:
      faulty:
        system/sepolicy/Android.mk: |
          LOCAL_REQUIRED_MODULES += fuzzer_bindings_test
        system/sepolicy/private/theme.te: |
          type theme_service, service_manager_type;
        system/sepolicy/private/service_contexts: |
          theme  u:object_r:theme_service:s0
        system/sepolicy/build/soong/service_fuzzer_bindings.go: |
          "activity": EXCEPTION_NO_FUZZER,
      corrected:
        system/sepolicy/build/soong/service_fuzzer_bindings.go: |
          "activity": EXCEPTION_NO_FUZZER,
          "theme":    EXCEPTION_NO_FUZZER,

  - id: file-contexts-test-data
    summary: The platform's file_contexts and its test data disagree.
    help: >-
      From Android 15 QPR2 the build looks up each path of a list in system/sepolicy/contexts. The
      path must get the type that the list states, and each line of the platform's file_contexts
      must label at least one of the paths. A line in system_ext needs no test data.
    command: all
    check: build-test
    severity: error
    gates: *build-refuses
    example:
      faulty:
        system/sepolicy/Android.mk: |
          LOCAL_REQUIRED_MODULES += plat_file_contexts_data_test
        system/sepolicy/contexts/plat_file_contexts_test: |
          /system/bin/sh  vendor_file
      corrected:
        system/sepolicy/contexts/plat_file_contexts_test: |
          /system/bin/sh  system_file

  - id: signing-keys
    summary: The build refuses a line of keys.conf.
    help: >-
      keys.conf gives each tag of mac_permissions.xml a certificate. The build joins the files of a
      partition, with nothing between them, and runs m4 on them. A section is [@TAG], and its lines
      are ALL, USER, USERDEBUG or ENG, a colon, and a path from the top of the checkout. That file
      must hold one certificate in PEM and nothing else. From Android 13 a tag may have only one
      section. If the checkout lacks a certificate's whole folder, that is named as not checked.
    command: all
    check: build-test
    severity: error
    gates: *build-refuses
    example:
      faulty:
        vendor/keys.conf: |
          [@FAN]
          ALL vendor/acme/certs/fan.x509.pem
      corrected:
        vendor/keys.conf: |
          [@FAN]
          ALL : vendor/acme/certs/fan.x509.pem

  - id: init-script
    summary: The build's verifier refuses a line of a vendor script.
    help: >-
      From Android 10 the build parses each script as init does. It refuses an unknown command or
      option, a wrong number of arguments, a line outside a section, a bad trigger and a service
      that is defined twice. From launch level 36 each service needs a 'user' line.
    command: all
    min-sdk: 29
    check: init-scripts
    severity: error
    gates:
      - if: {refused-by: build}
        says: the build refuses this
      - severity: warning
        says: >-
          init passes over this; up to Android 15 the build verifies a copied script only if it is
          named init*.rc, or for 'm dist'
    example:
      faulty:
        init.fan.rc: |
          on boot
              chmod /sys/class/fan/speed
      corrected:
        init.fan.rc: |
          on boot
              chmod 0660 /sys/class/fan/speed

  - id: sysprop-api
    summary: A .sysprop file differs from its library's API file.
    help: >-
      A sysprop_library keeps its properties in api/NAME-current.txt, beside its Android.bp. The
      build makes that text anew and compares the bytes. From Android 12 the file leaves out
      properties with the scope Internal.
    command: all
    min-sdk: 30
    check: build-test
    severity: error
    gates:
      - says: the build refuses this when it builds the library
    example:
      faulty:
        vendor/Android.bp: |
          sysprop_library { name: "fan", srcs: ["Fan.sysprop"], property_owner: "Vendor" }
        vendor/Fan.sysprop: |
          owner: Vendor
          module: "vendor.Fan"
          prop { api_name: "quiet" prop_name: "ro.vendor.fan.quiet" }
      corrected:
        vendor/api/fan-current.txt: |
          props {
            owner: Vendor
            module: "vendor.Fan"
            prop {
              api_name: "quiet"
              prop_name: "ro.vendor.fan.quiet"
            }
          }
