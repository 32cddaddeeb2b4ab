version: 1
sdk: 31
sources:
  platform: ../platform
  vendor: [vendor, vendor_more]
prop-files: vendor.prop
rc-files: init.fan.rc
