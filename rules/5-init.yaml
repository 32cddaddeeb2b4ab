# What init discards as it boots. No gate refuses these: the device just runs without them.
version: 1
rules:
  - id: vendor-prop-file-denied
    summary: init discards a line of a vendor or odm .prop file.
    help: >-
      init applies these files as vendor_init. It logs and drops each line whose label vendor_init may
      not set, and those for ctl.*, sys.powerctl and selinux.restorecon_recursive.
    min-sdk: 28
    check: prop-files
    severity: warning

  - id: vendor-setprop-denied
    summary: init refuses a setprop in a vendor or odm script.
    help: >-
      These scripts run as vendor_init, so setprop needs its permission to set the label. From
      Android 11, no script may set ctl.* at all. Names that hold ${...} are not judged.
    min-sdk: 28
    check: setprops
    severity: warning

  - id: vendor-trigger-dropped
    summary: init drops a whole "on" block of a vendor or odm script.
    help: >-
      A trigger on a property outside the vendor's prefixes needs vendor_init to be able to read it;
      on Android 9 it must be on a fixed list. One refused or malformed trigger drops the block with
      all its commands.
    min-sdk: 28
    check: triggers
    severity: warning

  - id: prop-value-type
    summary: init refuses a malformed value or name in a vendor or odm .prop file or script.
    help: >-
      The value must have the type that property_contexts gives the name, be UTF-8 and, outside ro.*,
      be at most 91 bytes long. The name may hold only letters, digits, _ - @ : and single dots.
    min-sdk: 28
    check: values
    severity: warning

  - id: misread-file
    summary: init reads a .prop file, a script or the policy version otherwise than it was meant.
    help: >-
      init reads bytes. A byte-order mark spoils the first line; UTF-16, NUL bytes, lone CR line
      endings or an unclosed quote lose the rest of the file. A plat_sepolicy_vers.txt that init
      cannot use stops the boot, and is an error.
    check: misread-files
    severity: warning

  - id: stale-precompiled-policy
    summary: init will ignore the precompiled policy.
    help: >-
      Its stored hashes do not match the system side's, so init compiles the CIL at every boot. That
      is normal under a GSI or after a system-only update, and costs a second or two.
    check: stale-precompiled
    fix: rebuild the vendor or odm image against this system image to get the faster boot back
    severity: note
