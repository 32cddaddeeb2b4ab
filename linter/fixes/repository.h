/* Which files a fix may change. */
#pragma once

#include "device/device.h"

typedef struct {
    Arena *arena;
    const char *top;      /* real: of the git repository, or else the working directory */
    const char *platform; /* real; NULL if it is not known */
    const char *working_directory;
} Repository;

/* `device` is of sources, or NULL. */
Repository repository_find(Arena *arena, const Device *device);

/* Why the file, which need not exist, must not be changed; or NULL. */
const char *repository_refusal(const Repository *repository, const char *path);

/* The one spelling of a path: from the working directory, with links followed. */
const char *repository_spelling(const Repository *repository, const char *path);
