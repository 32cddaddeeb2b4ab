/* A file that the build puts into the program. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *path;
    const unsigned char *data;
    size_t size;
} EmbeddedFile;
