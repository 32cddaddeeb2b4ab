/* Makes each partition's contexts files from the sources, as each release does. */
#pragma once

#include "checkout/m4.h"
#include "checkout/release.h"
#include "checkout/source_folders.h"
#include "device/contexts_files.h"
#include "device/device.h"
#include "device/source_build.h"
#include "files/cache.h"

typedef struct {
    const SourceFolders *all;
    const Release *release;
    const SourceBuild *build;
    M4 *m4;
    Cache *cache;
} ContextsSources;

bool contexts_text_expand(const ContextsSources *sources, ContextsKind kind, ContextsFiles *made);

/* Names the contexts files that lie in a folder from which the build does not take them. */
void note_unbuilt_contexts(const ContextsSources *sources, Device *device);
