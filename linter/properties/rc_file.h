/* init scripts, read as init reads them, as far as they concern properties and domains. */
#pragma once

#include "properties/prop_file.h"

#define PROPERTY_TRIGGER "property:"

/* An `on` block, or a service's `onrestart` commands. */
typedef struct {
    const char *event;
    Strings trigger_properties;
    PropLines setprops; /* with no value if the number of arguments is wrong */
    const char *fault;  /* why init refuses the `on` line whatever the policy, or NULL */
    Location where;
} RcAction;

typedef struct {
    const char *name;
    const char *path; /* with links followed; NULL if the input shows that it is not there */
    const char *seclabel;
    Location where, seclabel_location;
} RcService;

/* A logical line that is not empty. */
typedef struct {
    Strings words;
    Location where;
} RcLine;

typedef struct {
    const File *file;
    LIST(RcLine) lines;
    LIST(RcService) services;
    LIST(RcAction) actions;
    Strings imports;
    bool is_only_copied;          /* by PRODUCT_COPY_FILES, to another name than init*.rc */
    uint32_t unclosed_quote_line; /* init reads nothing from there on */
} RcFile;

RcFile rc_file_read(Arena *arena, const File *file);

/* The triggers of an `on` line. */
RcAction rc_action_read(Arena *arena, const Strings *words, Location where);

static inline bool has_property_reference(const char *text) {
    return strstr(text, "${") != NULL;
}
