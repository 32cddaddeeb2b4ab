/* As `m4_expand_each`, but m4 is given only the files whose text is not in the cache. */
#pragma once

#include "checkout/m4.h"
#include "files/cache.h"

bool m4_expand_cached(M4 *m4, Cache *cache, const Strings *defines, const Files *files,
                      Spans *pieces);

/* The same, where some files are given only for the macros that they may define. Their pieces may
 * be empty. */
bool m4_expand_some(M4 *m4, Cache *cache, const Strings *defines, const Files *files,
                    const bool *is_wanted, Spans *pieces);

/* Of the file's name, role and content. */
const Digest *m4_file_digest(M4 *m4, const File *file);
