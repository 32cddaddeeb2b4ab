A != ls
ifeq($(A),$(shell id)) # comment
export BOARD_SEPOLICY_DIRS += a \
    $(call to-upper,${wildcard b}) $(call shell,c)
else ifdef A
	$(eval $(if $(A),-include $$(B).mk))
include a.mk
endif
load a.so
rule: $(file <a)
	$(error a)
