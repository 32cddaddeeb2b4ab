# inherit-product. The call only leaves a mark in each product variable. The inherited files are
# read later, in sorted order, each with empty product variables; then their values replace the marks.
# Other variables are global, so that order decides the order of the policy folders.

tl.single-variables := $(addprefix PRODUCT_, \
  NAME DEVICE BRAND MODEL MANUFACTURER CHARACTERISTICS SHIPPING_API_LEVEL \
  SHIPPING_VENDOR_API_LEVEL SET_DEBUGFS_RESTRICTIONS CHECK_VENDOR_SEAPP_VIOLATIONS \
  CHECK_DEV_TYPE_VIOLATIONS NOT_DEBUGGABLE_IN_USERDEBUG USE_DYNAMIC_PARTITIONS \
  RETROFIT_DYNAMIC_PARTITIONS VIRTUAL_AB_OTA BUILD_SYSTEM_IMAGE BUILD_VENDOR_IMAGE \
  BUILD_ODM_IMAGE BUILD_PRODUCT_IMAGE BUILD_SYSTEM_EXT_IMAGE AVF_ENABLED 16K_DEVELOPER_OPTION)
tl.list-variables := $(addprefix PRODUCT_, \
  PACKAGES PACKAGES_DEBUG PACKAGES_ENG COPY_FILES SOONG_NAMESPACES PROPERTY_OVERRIDES \
  DEFAULT_PROPERTY_OVERRIDES SYSTEM_DEFAULT_PROPERTIES SYSTEM_PROPERTIES SYSTEM_EXT_PROPERTIES \
  PRODUCT_PROPERTIES VENDOR_PROPERTIES ODM_PROPERTIES SYSTEM_PROPERTY_BLACKLIST \
  VENDOR_PROPERTY_BLACKLIST)
tl.product-variables := $(tl.single-variables) $(tl.list-variables)

tl.marking := $(foreach tl.v,$(tl.product-variables),$(tl.v) := $$($(tl.v)) @marks$(newline))
tl.mark = $(if $1,$(eval $(subst @marks,$(addprefix @inherit:,$1),$(tl.marking))))
inherit-product = $(call tl.mark,$(strip $(call tl.required,$1)))
inherit-product-if-exists = $(call tl.mark,$(strip $(call tl.optional,$1)))

tl.marked = $(sort $(patsubst @inherit:%,%,$(filter @inherit:%,$1)))

# The value of the variable V in the file F is kept as tl.of.F.V.
tl.keeping := $(foreach tl.v,$(tl.product-variables),tl.of.@file.$(tl.v) := $$($(tl.v))$(newline)$(tl.v) :=$(newline))
tl.keep = $(eval $(subst @file,$1,$(tl.keeping)))

tl.read-node = \
  $(if $(filter $1,$2),$(call tl.ask,fail,$1 inherits from itself: $2 $1)) \
  $(if $(filter $1,$(tl.nodes)),, \
    $(eval tl.nodes += $1) \
    $(eval LOCAL_PATH := $(patsubst %/,%,$(dir $1))) \
    $(eval include $1) \
    $(call tl.finish-node,$1,$2))

tl.finish-node = \
  $(call tl.keep,$1) \
  $(call tl.read-parents,$1,$2,$(call tl.marked,$(foreach tl.v,$(tl.product-variables),$(tl.of.$1.$(tl.v)))))

tl.read-parents = $(if $3, \
  $(foreach tl.parent,$3,$(call tl.read-node,$(tl.parent),$2 $1)) \
  $(foreach tl.v,$(tl.product-variables), \
    $(foreach tl.parent,$3,$(if $(tl.of.$(tl.parent).$(tl.v)), \
      $(call tl.take,tl.of.$1.$(tl.v),tl.of.$(tl.parent).$(tl.v),@inherit:$(tl.parent)))) \
    $(eval tl.of.$1.$(tl.v) := $$(filter-out @inherit:%,$$(tl.of.$1.$(tl.v))))))

# A file gives its value once, however often it is inherited. A single value is taken only if
# there is none yet.
tl.take = $(if $(filter $3,$($1)),$(if $(tl.has-single-value),,$(eval $1 := $$(tl.taken)))$(eval $2 :=))
tl.has-single-value = $(and $(filter $(tl.v),$(tl.single-variables)),$(filter-out @inherit:%,$($1)))
tl.taken = $(if $(word 2,$(filter $3,$($1))),$(tl.take-first),$(subst $(space)$3$(space), $($2) , $($1) ))
tl.take-first = $(foreach tl.word,$($1),$(if $(filter $3,$(tl.word)),$($2)$(eval $2 :=),$(tl.word)))

tl.nodes :=
tl.load-product = $(if \
  $(call inherit-product,$1) \
  $(call tl.finish-node,top,) \
  $(foreach tl.v,$(tl.product-variables),$(eval $(tl.v) := $$(strip $$(tl.of.top.$(tl.v))))) \
  $(eval LOCAL_PATH :=),)
