# The functions that the build offers to products and boards.

my-dir = $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
pretty-error = $(error $1)
pretty-warning =

# Text. tl.replace takes a list of FROM:TO pairs.
tl.rest = $(wordlist 2,$(words $1),$1)
tl.replace-one = $(subst $(word 1,$1),$(word 2,$1),$2)
tl.replace = $(if $1,$(call tl.replace,$(call tl.rest,$1),$(call tl.replace-one,$(subst :, ,$(firstword $1)),$2)),$2)
tl.lower := a b c d e f g h i j k l m n o p q r s t u v w x y z
tl.upper := A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
to-upper = $(call tl.replace,$(join $(addsuffix :,$(tl.lower)),$(tl.upper)),$1)
to-lower = $(call tl.replace,$(join $(addsuffix :,$(tl.upper)),$(tl.lower)),$1)
uc = $(to-upper)
lc = $(to-lower)
streq = $(if $(subst x$(strip $1),,x$(strip $2))$(subst x$(strip $2),,x$(strip $1)),,true)
word-colon = $(word $1,$(subst :, ,$2))
wordlist-colon = $(subst $(space),:,$(wordlist $1,$2,$(subst :, ,$3)))
normalize-path-list = $(subst $(space),:,$(strip $1))
normalize-comma-list = $(subst $(space),$(comma),$(strip $1))
normalize-paths = $(patsubst $(CURDIR)/%,%,$(abspath $1))

# Numbers. Of two with the same length, the larger sorts last.
tl.digits = $(subst 0,0 ,$(subst 1,1 ,$(subst 2,2 ,$(subst 3,3 ,$(subst 4,4 ,$(tl.high-digits))))))
tl.high-digits = $(subst 5,5 ,$(subst 6,6 ,$(subst 7,7 ,$(subst 8,8 ,$(subst 9,9 ,$1)))))
tl.is-longer = $(word $(words x $(call tl.digits,$2)),$(call tl.digits,$1))
math_max = $(strip $(if $(call tl.is-longer,$1,$2),$1,$(if $(call tl.is-longer,$2,$1),$2,$(lastword $(sort $1 $2)))))
math_min = $(strip $(if $(call math_gt_or_eq,$1,$2),$2,$1))
math_gt_or_eq = $(if $(filter $1,$(call math_max,$1,$2)),true)
math_lt_or_eq = $(call math_gt_or_eq,$2,$1)
math_gt = $(if $(call math_gt_or_eq,$2,$1),,true)
math_lt = $(if $(call math_gt_or_eq,$1,$2),,true)
math_is_number = $(if $(strip $1),$(if $(filter-out 0 1 2 3 4 5 6 7 8 9,$(tl.digits)),,true))
math_is_zero = $(if $(filter 0,$1),true)

# Chips.
get-vendor-board-platforms = $(if $(filter true,$(BOARD_USES_$(strip $1)_HARDWARE)),$($(strip $1)_BOARD_PLATFORMS))
is-board-platform2 = $(filter $1,$(TARGET_BOARD_PLATFORM))
is-board-platform-in-list2 = $(is-board-platform2)
is-board-platform = $(if $(is-board-platform2),true)
is-board-platform-in-list = $(is-board-platform)
is-not-board-platform = $(if $(is-board-platform2),,true)
is-vendor-board-platform = $(call is-board-platform,$($(strip $1)_BOARD_PLATFORMS))
is-vendor-board-qcom = $(call is-board-platform2,$(QCOM_BOARD_PLATFORMS))
is-product-in-list = $(if $(filter $1,$(TARGET_PRODUCT)),true)
is-platform-sdk-version-at-least = $(call math_gt_or_eq,$(PLATFORM_SDK_VERSION),$1)

# Settings for Soong, which makefiles also read back.
tl.soong-name = SOONG_CONFIG_$(strip $1)_$(strip $2)
soong_config_get = $($(tl.soong-name))
soong_config_set = $(eval $(tl.soong-name) := $$(strip $$3))
soong_config_set_bool = $(call soong_config_set,$1,$2,$(filter true,$3))
soong_config_set_int = $(soong_config_set)
soong_config_set_string_list = $(soong_config_set)
soong_config_append = $(call soong_config_set,$1,$2,$(soong_config_get) $3)
add_soong_config_namespace =
add_soong_config_var = $(strip $(foreach tl.key,$2,$(call soong_config_set,$1,$(tl.key),$($(tl.key)))))
add_soong_config_var_value = $(eval $2 := $$(strip $$3))$(call add_soong_config_var,$1,$2)

# Entries for PRODUCT_COPY_FILES.
copy-files = $(foreach tl.source,$1,$(tl.source):$(strip $2)/$(notdir $(tl.source)))
product-copy-files-by-pattern = $(foreach tl.stem,$3,$(subst %,$(tl.stem),$(strip $1):$(strip $2)))
add-to-product-copy-files-if-exists = $(if $(wildcard $(call word-colon,1,$1)),$1)
find-copy-subdir-files = $(foreach tl.source,$(call tl.find,$2,$1), \
  $(patsubst %/,%,$2)/$(tl.source):$(patsubst %/,%,$3)/$(tl.source))

# These have no effect on what we read.
add-product-dex-preopt-module-config =
add-product-sanitizer-module-config =
dist-for-goals =
enforce-product-packages-exist =
enforce-product-packages-exist-internal =
require-artifacts-in-path =
require-artifacts-in-path-relaxed =
