# The variables that the build has set by the time it reads a product.
# In all these files, our own names start with "tl.", and settings from the C code with "TL_".

empty :=
space := $(empty) $(empty)
comma := ,
pound := \#
define newline


endef

TOP := .
TOPDIR :=
BUILD_SYSTEM := build/make/core
SRC_TARGET_DIR := build/make/target
CALLED_FROM_SETUP := true
OUT_DIR := out
HOST_OS := linux
HOST_ARCH := x86_64
HOST_PREBUILT_TAG := linux-x86
TARGET_BUILD_TYPE := release
PLATFORM_VERSION_CODENAME := REL
PLATFORM_VERSION_LAST_STABLE := $(PLATFORM_VERSION)

TARGET_COPY_OUT_SYSTEM := system
TARGET_COPY_OUT_SYSTEM_OTHER := system_other
TARGET_COPY_OUT_SYSTEM_EXT := system/system_ext
TARGET_COPY_OUT_PRODUCT := system/product
TARGET_COPY_OUT_VENDOR := system/vendor
TARGET_COPY_OUT_ODM := vendor/odm
TARGET_COPY_OUT_SYSTEM_DLKM := system_dlkm
TARGET_COPY_OUT_VENDOR_DLKM := vendor/vendor_dlkm
TARGET_COPY_OUT_ODM_DLKM := vendor/odm_dlkm
TARGET_COPY_OUT_DATA := data
TARGET_COPY_OUT_OEM := oem
TARGET_COPY_OUT_ROOT := root
TARGET_COPY_OUT_RECOVERY := recovery
TARGET_COPY_OUT_RAMDISK := ramdisk
TARGET_COPY_OUT_DEBUG_RAMDISK := debug_ramdisk
TARGET_COPY_OUT_VENDOR_RAMDISK := vendor_ramdisk

# What the user would export before a build.
$(foreach tl.given,$(filter TL_GIVEN_%,$(.VARIABLES)), \
  $(eval $(patsubst TL_GIVEN_%,%,$(tl.given)) := $$(value $(tl.given))))
