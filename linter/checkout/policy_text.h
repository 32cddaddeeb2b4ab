/* Expands the policy's files into one text.
 *
 * The build runs m4 and checkpolicy once for each partition, on that partition's files and those
 * that it may see. We too run m4 for each, so that it has only the macros that it would have. We
 * then join each partition's own share, and compile once, which gives the same access. */
#pragma once

#include "checkout/sources.h"

typedef struct {
    const File *conf;
    /* Where the vendor side is built at another API level than the system side: the public files
     * that depend on the level, and their text as the vendor sees it. */
    Files guarded_files;
    const File *vendors_view;
} PolicyText;

/* Starts a key with all that the policy is made from. False if the cache cannot take it. */
bool recipe_start_key(const Sources *sources, const Recipe *recipe, Hasher *key);

/* Stray characters that the release accepts become remarks of `build`. A run that only reads gets
 * no text. */
bool policy_text_expand(const Sources *sources, const Recipe *recipe, SourceBuild *build,
                        PolicyText *text);
