# Reads the product, and all that it inherits. inheritance.c does the work.

$(call tl.load-product,$(if $(TARGET_PRODUCT),$(tl.find-product)) $(TL_PRODUCT_MAKEFILES))
tl.product-files := $(MAKEFILE_LIST)

# Boards choose folders by the launch level, so they must see the one that the user gave.
PRODUCT_SHIPPING_API_LEVEL := $(or $(TL_LAUNCH_LEVEL),$(TL_GIVEN_PRODUCT_SHIPPING_API_LEVEL),$(PRODUCT_SHIPPING_API_LEVEL))
