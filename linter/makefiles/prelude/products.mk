# Finds a product's makefile through the AndroidProducts.mk files.

# An entry is NAME:PATH, or a path whose base name is the product's name.
tl.entry = $(if $(findstring :,$1),$1,$(basename $(notdir $1)):$1)
tl.entries :=
tl.product-names = $(sort $(foreach tl.pair,$(tl.entries),$(call word-colon,1,$(tl.pair))))
tl.product-paths = $(sort $(patsubst $(TARGET_PRODUCT):%,%,$(filter $(TARGET_PRODUCT):%,$(tl.entries))))

tl.read-product-lists = $(strip $(foreach tl.list,$1, \
  $(eval PRODUCT_MAKEFILES :=) \
  $(eval LOCAL_DIR := $(patsubst %/,%,$(dir $(tl.list)))) \
  $(eval include $(tl.list)) \
  $(eval tl.entries += $(foreach tl.item,$(PRODUCT_MAKEFILES),$(call tl.entry,$(tl.item))))))

# vendor/ can be very large, so the deeper folders are searched only while the product is not found.
tl.lists-at = $(wildcard $(foreach tl.root,device vendor product, \
  $(foreach tl.depth,$1,$(tl.root)/$(tl.depth)/AndroidProducts.mk)))
tl.search = $(or $(tl.product-paths),$(call tl.read-product-lists,$(call tl.lists-at,$1)))

tl.search-all = $(if \
  $(call tl.read-product-lists,$(wildcard $(SRC_TARGET_DIR)/product/AndroidProducts.mk)) \
  $(call tl.search,. * */*)$(call tl.search,*/*/*)$(call tl.search,*/*/*/* */*/*/*/*),)

tl.list-products = $(if $(TL_LISTS),$(call tl.read-product-lists,$(TL_LISTS)),$(tl.search-all)) \
  $(tl.product-names)

tl.find-product = $(tl.search-all) \
  $(if $(tl.product-paths),,$(call tl.no-product,$(TARGET_PRODUCT),$(tl.product-names))) \
  $(if $(word 2,$(tl.product-paths)), \
    $(call tl.fail,the product $(TARGET_PRODUCT) is defined twice: $(tl.product-paths))) \
  $(if $(wildcard $(tl.product-paths)),$(tl.product-paths), \
    $(call tl.fail,$(tl.product-paths): no such file (the makefile of $(TARGET_PRODUCT))))
