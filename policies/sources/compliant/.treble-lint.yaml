version: 1
sdk: 31
sources:
  platform: ../platform
  system-ext-private: system_ext
  vendor: vendor
prop-files: vendor.prop
rc-files: init.fan.rc
