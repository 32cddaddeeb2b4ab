PRODUCT_SHIPPING_API_LEVEL := 31

PRODUCT_VENDOR_PROPERTIES += \
    vendor.fan.speed=2 \
    persist.sys.fan=on

PRODUCT_COPY_FILES += \
    $(LOCAL_PATH)/init.fan.rc:$(TARGET_COPY_OUT_VENDOR)/etc/init/init.fan.rc

PRODUCT_PACKAGES += DisplayCal
