/* Compiles sources in a small part of the time of the way through CIL, and allows the same.
 *
 * Most of a policy's text, and most changes, are plain access rules. We have read those and checked
 * their names, so checkpolicy is given only the rest, and one sample of each way of writing classes
 * and permissions. What it makes of that is cached. The rules then come from our own statements.
 *
 * False, with no error, if anything is in the way. `sources_compile` then gives the verdict. */
#pragma once

#include "checkout/expanded_sources.h"
#include "device/device_policy.h"
#include "files/cache.h"

bool sources_compile_quickly(Run *run, Cache *cache, const ExpandedSources *sources,
                             DevicePolicy *loaded);
