/* mac_permissions.xml, which gives an app a seinfo by its signer. */
#pragma once

#include "base/run.h"

typedef struct {
    const char *seinfo;
    Strings certificates; /* in hex; in sources, tags of keys.conf such as @PLATFORM */
    const char *package;  /* NULL: every app of that signer */
    Location where;
} SignerRule;

typedef struct {
    LIST(SignerRule) rules;
    bool has_platform_file;
    LIST(Fault) faults; /* one for each file that is not XML */
} MacPermissions;

void mac_permissions_read(Arena *arena, const File *file, MacPermissions *permissions);
