/* The files of rules/, which the build embeds. */
#pragma once

#include "rules/rule.h"

#include <stddef.h>

typedef struct {
    const char *path;
    const unsigned char *data;
    size_t size;
} EmbeddedFile;

/* Ends with a NULL path. */
extern const EmbeddedFile BUILT_IN_RULE_FILES[];

bool rules_add_built_in(Run *run, ExprPool *pool, Rules *rules);
