# Evaluates a product and its board in the order of Android's build, and reports the variables.
# Our own names start with "tl.". The settings TL_* come through the environment.

include .treble-lint/bridge.mk
include .treble-lint/environment.mk
include .treble-lint/functions.mk
include .treble-lint/stand_ins.mk
include .treble-lint/products.mk
include .treble-lint/inheritance.mk

ifdef TL_LIST_FILES
  $(call tl.read-product-lists,$(TL_LIST_FILES))
  $(call tl.tell,products,$(tl.product-names))
else
  $(call tl.load-product,$(if $(TARGET_PRODUCT),$(tl.find-product)) $(TL_PRODUCT_MAKEFILES))
  # Boards choose folders by the launch level, so they must see the one that the user gave.
  PRODUCT_SHIPPING_API_LEVEL := $(or $(TL_LAUNCH_LEVEL),$(TL_GIVEN_PRODUCT_SHIPPING_API_LEVEL),$(PRODUCT_SHIPPING_API_LEVEL))
  include .treble-lint/board.mk
  $(foreach tl.name,$(sort $(filter $(TL_WANTED),$(.VARIABLES))), \
    $(call tl.tell,value,$(tl.name) $($(tl.name))))
endif

# Stopping here keeps make from running any rule, even one that remakes a makefile.
$(call tl.tell,done)
$(error done)
