/* Makes each partition's contexts files from the sources, as each release does. */
#pragma once

#include "checkout/sources.h"

bool contexts_text_expand(const Sources *sources, ContextsKind kind, ContextsFiles *made);

/* For the contexts files of which the build asks only that m4 accepts them. */
bool untested_contexts_expand(const Sources *sources);

/* Names the contexts files that lie in a folder from which the build does not take them. */
void note_unbuilt_contexts(const Sources *sources, Device *device);
