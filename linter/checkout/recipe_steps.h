/* The steps that make one policy from the sources. */
#pragma once

#include "checkout/expanded_sources.h"
#include "checkout/sources.h"

/* Expands and reads the text. Remarks on it go to `build`. */
bool recipe_read(const Sources *sources, const Recipe *recipe, SourceBuild *build,
                 ExpandedSources *expanded);

/* Fails with all the faults that we can see before compiling. */
bool recipe_check(const Sources *sources, const Recipe *recipe, const ExpandedSources *expanded);

bool recipe_compile(const Sources *sources, const Recipe *recipe, const ExpandedSources *expanded,
                    DevicePolicy *policy);
