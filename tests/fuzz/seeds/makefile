A := $(sort b a.c) $(patsubst %.c,%.o,$(wildcard f)) $(U)
define f
$(foreach v,$1,$(eval $v += $(word 1,$2)))
endef
ifeq ($(A:.c=.h),$(shell id) # comment
export BOARD_SEPOLICY_DIRS += a \
    $(call f,${notdir b/c},$(or $(and a,b),$(if c,d,e)))
else ifdef A
	$(eval $(if $(A),-include $$(B).mk))
override B ?=$= $(filter-out a%,$(value f)) $(wordlist 1,2,$(join a b,c))
endif
.KATI_READONLY := A
rule: $(file <f) ; $(KATI_obsolete_var C,gone)
	$(error a)
include f
