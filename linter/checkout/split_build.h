/* What compiles as one policy, but not in the steps of the build, which compiles each partition
 * apart and then gives the public types a version. */
#pragma once

#include "checkout/sources.h"
#include "syntax/conf_reader.h"

/* Adds a remark for each. */
void note_split_build_faults(const Sources *sources, const WrittenPolicy *written);
