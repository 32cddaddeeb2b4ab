/* The files of rules/, which the build embeds. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *path;
    const unsigned char *data;
    size_t size;
} EmbeddedFile;

/* Ends with a NULL path. */
extern const EmbeddedFile BUILT_IN_RULE_FILES[];
