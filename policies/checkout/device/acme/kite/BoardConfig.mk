TARGET_ARCH := arm64

BOARD_VENDOR_SEPOLICY_DIRS += device/acme/kite/sepolicy/vendor
