/* Has checkpolicy write the binary policy itself, which takes less than half the time of the way
 * through CIL and allows the same. The assertions are left out, as we check them.
 *
 * False, with no error, if anything is in the way. `sources_compile` then gives the verdict. */
#pragma once

#include "checkout/expanded_sources.h"
#include "device/device_policy.h"
#include "files/cache.h"

bool sources_compile_quickly(Run *run, Cache *cache, const ExpandedSources *sources,
                             DevicePolicy *loaded);
