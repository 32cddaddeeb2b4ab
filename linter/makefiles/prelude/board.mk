# Reads the device's BoardConfig.mk, and then what a ROM's own build adds to it.
#
# The first half follows the build's board_config.mk: find the one board of the device, clear the
# switches that only a board may set, and include it.
#
# The second half has to guess. A ROM patches build/make so that every board also gets the ROM's
# own board file and policy, and a partial checkout often lacks build/make. So it settles which ROM
# is in use (tl.rom), then its board file (tl.rom-board) and its policy file (tl.rom-policy). Each
# is a list of choices, from the surest to the likeliest. A file that the device includes itself is
# not read again.

TARGET_DEVICE := $(firstword $(PRODUCT_DEVICE))
PRODUCT_OUT := $(OUT_DIR)/target/product/$(TARGET_DEVICE)

ifdef TARGET_DEVICE_DIR
  tl.board := $(wildcard $(TARGET_DEVICE_DIR)/BoardConfig.mk)
else ifneq ($(TARGET_DEVICE),)
  tl.board := $(sort $(wildcard $(addsuffix /$(TARGET_DEVICE)/BoardConfig.mk, \
    $(SRC_TARGET_DIR)/board device device/* device/*/* vendor vendor/* vendor/*/* \
    device/generic/goldfish/board device/google/cuttlefish/board)))
endif

ifneq ($(word 2,$(tl.board)),)
  $(call tl.fail,the device $(TARGET_DEVICE) has more than one board: $(tl.board))
else ifeq ($(tl.board)$(TL_BOARD_MAKEFILES),)
  $(call tl.fail,$(if $(TARGET_DEVICE), \
    no folder $(TARGET_DEVICE) under device/ or vendor/ holds a BoardConfig.mk, \
    the product sets no PRODUCT_DEVICE); name the board with --board-makefile)
endif

tl.include-once = $(foreach tl.next,$1,$(if $(filter $(tl.next),$(MAKEFILE_LIST)),,$(eval include $(tl.next))))

# From Android 10 only the board can set these: the build clears what a product has put there.
ifneq ($(call math_gt_or_eq,$(PLATFORM_SDK_VERSION),29),)
  tl.cleared := $(sort $(filter BUILD_BROKEN_%,$(.VARIABLES)))
  $(foreach tl.next,$(tl.cleared),$(eval tl.was.$(tl.next) := $$($(tl.next)))$(eval $(tl.next) :=))
endif

tl.first-board := $(or $(tl.board),$(firstword $(TL_BOARD_MAKEFILES)))
TARGET_DEVICE_DIR := $(patsubst %/,%,$(dir $(tl.first-board)))
include $(tl.first-board)
ifeq ($(tl.board),)
  $(call tl.include-once,$(TL_BOARD_MAKEFILES))
endif

# A ROM keeps its part of the board in vendor/ROM/config. It is in use if the product is named
# after it or inherits from it. A common tree has no product, and takes the only ROM there is.
tl.folder-name = $(word 2,$(subst /, ,$1))
tl.rom-boards := $(filter-out %Kernel.mk %Qcom.mk %Soong.mk, \
  $(wildcard vendor/*/config/BoardConfig*.mk))
tl.roms := $(sort $(foreach tl.next,$(tl.rom-boards),$(call tl.folder-name,$(tl.next))))
tl.prefix := $(firstword $(subst _, ,$(TARGET_PRODUCT)))
tl.rom := $(firstword $(filter $(tl.prefix),$(tl.roms)) \
  $(foreach tl.next,$(tl.roms),$(if $(filter vendor/$(tl.next)/config/%,$(tl.product-files)),$(tl.next))) \
  $(if $(TARGET_PRODUCT)$(word 2,$(tl.roms)),,$(tl.roms)))

# The checkout's own build names the files. Without it, their names have to tell.
tl.close := )
tl.named-by-build := $(if $(tl.rom),$(filter vendor/%.mk device/%.mk, \
  $(subst $(tl.close), ,$(file <$(BUILD_SYSTEM)/config.mk))))
tl.containing = $(foreach tl.next,$2,$(if $(findstring $1,$(call to-lower,$(tl.next))),$(tl.next)))
tl.only = $(if $(word 2,$1),,$1)
tl.rom-boards := $(filter vendor/$(tl.rom)/%,$(tl.rom-boards))
tl.rom-board := $(or $(filter $(tl.named-by-build),$(tl.rom-boards)), \
  $(strip $(call tl.containing,/boardconfig$(tl.rom).mk,$(tl.rom-boards))), \
  $(filter %/BoardConfig.mk,$(tl.rom-boards)), \
  $(call tl.only,$(tl.rom-boards)))
tl.rom-policy := $(or $(sort $(call tl.containing,/sepolicy,$(tl.named-by-build))), \
  $(wildcard $(if $(tl.rom)$(tl.prefix),device/$(or $(tl.rom),$(tl.prefix))/sepolicy/common/sepolicy.mk)), \
  $(if $(tl.rom),$(call tl.only,$(wildcard device/*/sepolicy/common/sepolicy.mk))))

ifneq ($(tl.rom),)
  $(call to-upper,$(tl.rom))_BUILD ?= $(patsubst $(tl.prefix)_%,%,$(TARGET_PRODUCT))
  $(call tl.include-once,$(wildcard vendor/extra/BoardConfigExtra.mk) $(tl.rom-board))
  ifeq ($(tl.rom-board)$(filter $(tl.rom-boards),$(TL_BOARD_MAKEFILES) $(MAKEFILE_LIST)),)
    $(call tl.notice,none of $(tl.rom-boards) was read; name the right one with --board-makefile)
  endif
  ifeq ($(tl.rom-policy)$(tl.named-by-build),)
    tl.rom-policy := device/$(tl.rom)/sepolicy/common/sepolicy.mk
  endif
endif
ifneq ($(tl.board),)
  $(call tl.include-once,$(filter-out $(tl.rom-policy),$(TL_BOARD_MAKEFILES)))
endif
$(call tl.include-once,$(tl.rom-policy))

# Nothing is lost if the board sets the same, as it does when the product includes the board's file.
tl.ignored := $(strip $(foreach tl.next,$(tl.cleared), \
  $(if $(and $(filter-out $($(tl.next)),$(tl.was.$(tl.next))), \
    $(filter undefined,$(origin TL_GIVEN_$(tl.next)))),$(tl.next))))
$(if $(tl.ignored),$(call tl.notice, \
  the build ignores $(tl.ignored) in a product makefile; it belongs in BoardConfig.mk))
