/* Finds, all in one go, the names that would stop the build: unknown, out of sight, or declared
 * twice. checkpolicy would give one at a time, and only one of the places. */
#pragma once

#include "checkout/release.h"
#include "checkout/source_folders.h"
#include "syntax/conf_reader.h"

typedef struct {
    const SourceFolders *all;
    const char *top; /* of the checkout, or NULL */
    const Release *release;
    const Files *files;
    bool ignores_neverallows;
} NameScope;

/* Where the build accepts a name twice, this adds the edit that lets one compile do so too. */
bool check_source_names(const NameScope *scope, WrittenPolicy *written);
