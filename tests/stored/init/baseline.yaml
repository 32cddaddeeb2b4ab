# Findings that treble-lint accepts for now. Delete each line when its fault is fixed.
version: 1
findings:
- {rule: core-writes-vendor-property, domain: platform_app, type: vendor_dispcal_prop}
- {rule: vendor-prop-file-denied, domain: vendor_init, type: system_prop, property: persist.sys.fan}
- {rule: vendor-write-violator, domain: platform_app}
