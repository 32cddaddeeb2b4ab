/* The changes that have one cause, in words. */
#pragma once

#include "changes/impacts.h"

const char *impact_headline(Arena *arena, const Impact *impact);

/* What came starts with `+`, what went with `-`, and what crosses the boundary is first. A line
 * names at most `most_names` domains, and as many types. */
Strings impact_lines(Arena *arena, const Differences *changes, const Impact *impact,
                     size_t most_names);
