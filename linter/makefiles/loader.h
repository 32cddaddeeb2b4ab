/* The checkout as makefiles see it: their includes, and the files that their functions look at. */
#pragma once

#include "device/source_build.h"
#include "make/make.h"
#include "makefiles/checkout_top.h"

/* `Make.context` points to one. */
typedef struct {
    const Top *top;
    Map parsed;                     /* by name */
    Map open;                       /* for each file that was included, how often it is open now */
    Makefiles makefiles;            /* in the order in which they were first needed */
    Strings missing;                /* makefiles that were asked for in vain */
    MissingMakefiles surely_needed; /* those of them that no doubtful condition guards */
} Loader;

/* A host with all that concerns files filled in. */
MakeHost loader_host(const Top *top);

/* The makefiles that a pattern means. If one that is not optional is missing, this notes it. */
Strings loader_find(Make *make, const char *pattern, bool is_optional);

/* For a name that `loader_find` gave. */
void loader_run(Make *make, const char *name);

/* The top is make's working directory, so that is where $(abspath) and $(CURDIR) lead. */
const char *loader_name(const Top *top, const char *path);
