/* Android 16 names a type that only a release flag declares. With no release to say otherwise, a
 * flag that the sources cannot do without is on. */
#pragma once

#include "checkout/recipe_steps.h"

/* Turns such flags on in the recipe, reads `expanded` again with them, and adds a notice for each.
 */
bool assume_needed_flags(const Sources *sources, Recipe *recipe, ExpandedSources *expanded);
