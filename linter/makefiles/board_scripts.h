/* The init scripts that a build installs on the vendor's side. */
#pragma once

#include "makefiles/evaluation.h"
#include "properties/init_files.h"

/* The names of scripts that cannot be found go to `missing`. */
void board_add_scripts(const Evaluation *evaluation, InitFiles *init, Strings *missing);
