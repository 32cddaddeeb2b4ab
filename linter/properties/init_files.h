/* The .prop files and scripts that init reads at boot. */
#pragma once

#include "properties/rc_file.h"

typedef struct {
    Files prop_files;
    PropLines props;      /* in init's order, with imports resolved */
    PropLines assigned;   /* in sources from Android 12: those that are not written with `?=` */
    LIST(RcFile) scripts; /* those of vendor and odm */
    bool has_system_props, has_vendor_props;
    bool lacks_prop_default;    /* up to Android 11, the file with the compatible-property switch */
    Strings unfollowed_imports; /* their paths hold ${...} */
    PropLines too_new_for_their_path; /* a partition's SDK level, outside etc/build.prop */
} InitFiles;

/* These add one file, and do not follow its imports. */
void init_files_add_props(Arena *arena, InitFiles *init, const File *file);
void init_files_add_script(Arena *arena, InitFiles *init, const File *file);

void init_files_note_unfollowed(Arena *arena, InitFiles *init, const File *importer,
                                const char *path);

/* In sources, `name?=value` counts only if its partition does not set the name plainly. */
void init_files_resolve_optional(Arena *arena, InitFiles *init);
