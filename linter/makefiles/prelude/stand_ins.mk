# What the files of build/make set that matters to us, for a checkout that lacks them.
# The value of tl.stand-in.NAME is run in place of a missing build/.../NAME.

tl.launch-levels := k:19 l:21 l_mr1:22 m:23 n:24 n_mr1:25 o:26 o_mr1:27 p:28
$(foreach tl.pair,$(tl.launch-levels), \
  $(eval tl.stand-in.product_launched_with_$(call word-colon,1,$(tl.pair)).mk := \
    PRODUCT_SHIPPING_API_LEVEL := $(call word-colon,2,$(tl.pair))))

define tl.stand-in.BoardConfigMainlineCommon.mk
TARGET_COPY_OUT_SYSTEM_EXT := system_ext
TARGET_COPY_OUT_PRODUCT := product
TARGET_COPY_OUT_VENDOR := vendor
BOARD_PROPERTY_OVERRIDES_SPLIT_ENABLED := true
endef
