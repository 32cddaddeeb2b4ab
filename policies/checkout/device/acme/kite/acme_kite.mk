$(call inherit-product, device/acme/kite/device.mk)

PRODUCT_NAME := acme_kite
PRODUCT_DEVICE := kite
PRODUCT_BRAND := Acme
