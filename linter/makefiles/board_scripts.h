/* The init scripts that a build installs on the vendor's side. */
#pragma once

#include "makefiles/packages.h"
#include "properties/init_files.h"

/* The names of scripts that cannot be found go to `missing`. */
void board_add_scripts(const Evaluation *evaluation, const Packages *packages, InitFiles *init,
                       Strings *missing);
