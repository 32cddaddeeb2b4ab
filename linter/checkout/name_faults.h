/* Finds, all in one go, the names that would stop the build: unknown, out of sight, or declared
 * twice. checkpolicy would give one at a time, and only one of the places. */
#pragma once

#include "checkout/sources.h"
#include "syntax/conf_reader.h"

/* Where the build accepts a name twice, this adds the edit that lets one compile do so too. */
bool check_source_names(const Sources *sources, const Recipe *recipe, WrittenPolicy *written);
