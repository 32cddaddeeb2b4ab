# make runs in an empty folder, and asks treble-lint for all that it needs from the checkout.
# A message is a warning, because make then adds the file and line that it is reading.

ifneq ($(filter 3.% 4.0 4.0.% 4.1 4.1.%,$(MAKE_VERSION)),)
  $(error reading makefiles needs GNU make 4.2 or later, and this is $(MAKE_VERSION))
endif

override SHELL := /dev/null
override tl.comma := ,
override tl.tell = $(warning @treble-lint $1 $(strip $2))
override tl.ask = $(call tl.tell,$1,$2)$(file <.treble-lint/answer)

# What the copies of the makefiles call in place of make's own functions. See rewrite.c.
override tl.arguments = $1$(if $2,$(tl.comma)$2)$(if $3,$(tl.comma)$3)$(if $4,$(tl.comma)$4)
override tl.shell = $(call tl.tell,command,$(tl.arguments))
override tl.error = $(call tl.ask,error,$(tl.arguments))
override tl.wildcard = $(call tl.ask,wildcard,$(tl.arguments))
override tl.realpath = $(abspath $(tl.wildcard))
override tl.file = $(if $(filter <%,$(firstword $1)),$(call tl.ask,read,$(subst <,,$1)))
override tl.assigns = $(call tl.tell,assigns)
override tl.loops = $(call tl.tell,loops)
override tl.calls = $(call tl.tell,$(if $(filter undefined,$(origin $1)),lacks,calls),$2 $1)

# These give the names by which make can now open the files.
override tl.optional = $(foreach tl.path,$1,$(call tl.ask,copy,$(tl.path)))
override tl.required = $(foreach tl.path,$1,$(or $(call tl.ask,copy,$(tl.path)),$(tl.missing)))
override tl.missing = $(or $(call tl.stand-in-for,$(tl.path)),$(call tl.tell,missing,$(tl.path)))

tl.include = $(eval include $(call tl.required,$1))
