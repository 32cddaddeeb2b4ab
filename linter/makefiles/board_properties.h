/* The properties that a build writes into each partition's build.prop. */
#pragma once

#include "makefiles/evaluation.h"
#include "properties/init_files.h"

/* `launch_api` is 0 if it is not known. The names of files that do not exist go to `missing`. */
void board_add_properties(const Evaluation *evaluation, int sdk, int launch_api, InitFiles *init,
                          Strings *missing);
