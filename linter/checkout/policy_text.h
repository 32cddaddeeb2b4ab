/* Expands the policy's files into one text.
 *
 * The build runs m4 and checkpolicy once for each partition, on that partition's files and those
 * that it may see. We too run m4 for each, so that it has only the macros that it would have. We
 * then join each partition's own share, and compile once, which gives the same access. */
#pragma once

#include "checkout/m4.h"
#include "checkout/release.h"
#include "device/source_build.h"
#include "files/cache.h"

typedef struct {
    const File *conf;
    /* Where the vendor side is built at another API level than the system side: the public files
     * that depend on the level, and their text as the vendor sees it. */
    Files guarded_files;
    const File *vendors_view;
} PolicyText;

bool policy_text_expand(M4 *m4, Cache *cache, const Release *release, const Files *files,
                        SourceBuild *build, PolicyText *text);
