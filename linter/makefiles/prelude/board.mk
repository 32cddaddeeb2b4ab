# Reads the device's BoardConfig.mk, and then what a ROM's own build adds to it.

TARGET_DEVICE := $(firstword $(PRODUCT_DEVICE))
PRODUCT_OUT := $(OUT_DIR)/target/product/$(TARGET_DEVICE)

ifdef TARGET_DEVICE_DIR
  tl.board := $(call tl.wildcard,$(TARGET_DEVICE_DIR)/BoardConfig.mk)
else ifneq ($(TARGET_DEVICE),)
  tl.board := $(sort $(call tl.wildcard,$(addsuffix /$(TARGET_DEVICE)/BoardConfig.mk, \
    $(SRC_TARGET_DIR)/board device device/* device/*/* vendor vendor/* vendor/*/* \
    device/generic/goldfish/board device/google/cuttlefish/board)))
endif

ifneq ($(word 2,$(tl.board)),)
  $(call tl.ask,fail,the device $(TARGET_DEVICE) has more than one board: $(tl.board))
else ifeq ($(tl.board)$(TL_BOARD_MAKEFILES),)
  $(call tl.ask,fail,$(if $(TARGET_DEVICE), \
    no folder $(TARGET_DEVICE) under device/ or vendor/ holds a BoardConfig.mk, \
    the product sets no PRODUCT_DEVICE); name the board with --board-makefile)
endif

tl.include-once = $(foreach tl.next,$1,$(if $(filter $(tl.next),$(MAKEFILE_LIST)),,$(call tl.include,$(tl.next))))

# From Android 10 only the board can set these: the build clears what a product has put there.
ifneq ($(call math_gt_or_eq,$(PLATFORM_SDK_VERSION),29),)
  tl.cleared := $(strip $(foreach tl.next,$(sort $(filter BUILD_BROKEN_%,$(.VARIABLES))), \
    $(if $(and $($(tl.next)),$(filter undefined,$(origin TL_GIVEN_$(tl.next)))),$(tl.next)) \
    $(eval $(tl.next) :=)))
  $(if $(tl.cleared),$(call tl.tell,notice, \
    the build ignores $(tl.cleared) in a product makefile; it belongs in BoardConfig.mk))
endif

tl.first-board := $(or $(tl.board),$(firstword $(TL_BOARD_MAKEFILES)))
TARGET_DEVICE_DIR := $(patsubst %/,%,$(dir $(tl.first-board)))
$(call tl.include,$(tl.first-board))
ifeq ($(tl.board),)
  $(call tl.include-once,$(TL_BOARD_MAKEFILES))
endif

# A ROM keeps its part of the board in vendor/ROM/config. It is in use if the product is named
# after it or inherits from it. A common tree has no product, and takes the only ROM there is.
tl.folder-name = $(word 2,$(subst /, ,$1))
tl.rom-boards := $(filter-out %Kernel.mk %Qcom.mk %Soong.mk, \
  $(call tl.wildcard,vendor/*/config/BoardConfig*.mk))
tl.roms := $(sort $(foreach tl.next,$(tl.rom-boards),$(call tl.folder-name,$(tl.next))))
tl.prefix := $(firstword $(subst _, ,$(TARGET_PRODUCT)))
tl.rom := $(firstword $(filter $(tl.prefix),$(tl.roms)) \
  $(foreach tl.next,$(tl.roms),$(if $(filter vendor/$(tl.next)/config/%,$(tl.nodes)),$(tl.next))) \
  $(if $(TARGET_PRODUCT)$(word 2,$(tl.roms)),,$(tl.roms)))

# The checkout's own build names the files. Without it, their names have to tell.
tl.close := )
tl.named-by-build := $(if $(tl.rom),$(filter vendor/%.mk device/%.mk, \
  $(subst $(tl.close), ,$(call tl.file,<$(BUILD_SYSTEM)/config.mk))))
tl.containing = $(foreach tl.next,$2,$(if $(findstring $1,$(call to-lower,$(tl.next))),$(tl.next)))
tl.only = $(if $(word 2,$1),,$1)
tl.rom-boards := $(filter vendor/$(tl.rom)/%,$(tl.rom-boards))
tl.rom-board := $(or $(filter $(tl.named-by-build),$(tl.rom-boards)), \
  $(strip $(call tl.containing,/boardconfig$(tl.rom).mk,$(tl.rom-boards))), \
  $(filter %/BoardConfig.mk,$(tl.rom-boards)), \
  $(call tl.only,$(tl.rom-boards)))
tl.rom-policy := $(or $(sort $(call tl.containing,/sepolicy,$(tl.named-by-build))), \
  $(call tl.wildcard,$(if $(tl.rom)$(tl.prefix),device/$(or $(tl.rom),$(tl.prefix))/sepolicy/common/sepolicy.mk)), \
  $(if $(tl.rom),$(call tl.only,$(call tl.wildcard,device/*/sepolicy/common/sepolicy.mk))))

ifneq ($(tl.rom),)
  $(call to-upper,$(tl.rom))_BUILD ?= $(patsubst $(tl.prefix)_%,%,$(TARGET_PRODUCT))
  $(call tl.include-once,$(call tl.wildcard,vendor/extra/BoardConfigExtra.mk) $(tl.rom-board))
  ifeq ($(tl.rom-board)$(filter $(tl.rom-boards),$(TL_BOARD_MAKEFILES) $(MAKEFILE_LIST)),)
    $(call tl.tell,notice,none of $(tl.rom-boards) was read; name the right one with --board-makefile)
  endif
  ifeq ($(tl.rom-policy)$(tl.named-by-build),)
    tl.rom-policy := device/$(tl.rom)/sepolicy/common/sepolicy.mk
  endif
endif
ifneq ($(tl.board),)
  $(call tl.include-once,$(filter-out $(tl.rom-policy),$(TL_BOARD_MAKEFILES)))
endif
$(call tl.include-once,$(tl.rom-policy))
