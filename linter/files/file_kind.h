/* Tells what a file is from its first bytes, to refuse the wrong kind with advice. */
#pragma once

#include "base/file.h"

typedef struct {
    bool is_zip;
    const char *advice; /* for an image or an update: what it is, and how to unpack it */
} Sniffed;

Sniffed sniff_file(const char *path);

/* The same advice for a folder or a zip that holds only such files; NULL if it does not. */
const char *sniff_names(const Strings *names);

bool looks_like_cil(Arena *arena, const File *file);
