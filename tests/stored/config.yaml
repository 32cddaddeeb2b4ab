# As a user of the first release wrote it. Never update this folder: it must keep working as it is.
version: 1
device: ../../policies/devices/violating
from: cil
sdk: 31
launch-api: 31
fail-on: warning
source-root: ../..
neverallow-rules: rules.conf
baseline: baseline.yaml
severity:
  core-writes-vendor-name: off
  vendor-trigger-dropped: error
rules:
  - id: apps-set-nothing
    message: "{domain} must not set {type}."
    neverallow: "appdomain vendor_property_type:property_service set"
  - id: no-violators
    empty-attribute: system_writes_vendor_properties_violators
  - id: fan-names
    severity: warning
    labels: {partitions: vendor, name: '^vendor\.fan\.', require-type: '^vendor_acme_'}
    gates:
      - if: {min-launch-api: 31}
        severity: error
        says: "{property} needs a type of ours"
waivers:
  - rule: core-writes-vendor-property
    domain: platform_.*
    property: persist.vendor.dispcal.
    reason: Moves behind a HAL.
    expires: 2999-12-31
