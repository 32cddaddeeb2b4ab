/* The frame of a policy: what is left of its text without the statements that we have read in full.
 * checkpolicy accepts the frame only if it would accept the form, the names and the place of each
 * of those. A frame is small, and few changes alter it. */
#pragma once

#include "checkout/expanded_sources.h"

/* `declared` has the types and attributes of the sources. If they use a name of our own, the frame
 * is empty, which checkpolicy refuses. */
Span policy_frame(Arena *arena, const ExpandedSources *sources, const Policy *declared);
