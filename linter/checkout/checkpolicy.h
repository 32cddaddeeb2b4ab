/* Compiles sources as the build does: checkpolicy turns them into CIL, and libsepol compiles that.
 */
#pragma once

#include "checkout/expanded_sources.h"
#include "device/device_policy.h"

bool sources_compile(Run *run, ExprPool *pool, const ExpandedSources *sources,
                     DevicePolicy *loaded);
