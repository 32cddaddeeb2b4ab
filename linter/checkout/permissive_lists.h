/* The domains that a user build lets be permissive. Android has none, but ROMs list some in the
 * platform's Android.bp. */
#pragma once

#include "checkout/source_folders.h"

typedef struct {
    Strings of_device, of_recovery;
    bool tests_recovery; /* a ROM can also take that test out */
} PermissiveLists;

PermissiveLists permissive_lists_read(const SourceFolders *all);

/* One module's list, from the text of an Android.bp. */
Strings permissive_list_of(Arena *arena, const char *blueprint, const char *module);
