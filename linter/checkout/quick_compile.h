/* Compiles sources in a small part of the time of the way through CIL, and allows the same.
 *
 * Nearly all of a policy's text, and nearly every change, is declarations and rules in their usual
 * form. We have read those, so the policy's types and rules come from our own statements.
 * checkpolicy judges only the frame around them (see policy_frame.h), and gives the classes. Its
 * answer is cached.
 *
 * False, with no error, if anything is in the way. `sources_compile` then gives the verdict. */
#pragma once

#include "checkout/expanded_sources.h"
#include "device/device_policy.h"
#include "files/cache.h"

bool sources_compile_quickly(Run *run, Cache *cache, const ExpandedSources *sources,
                             DevicePolicy *loaded);
