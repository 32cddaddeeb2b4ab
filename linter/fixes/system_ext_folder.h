/* A system_ext policy folder that is in the repository, and that the build takes. */
#pragma once

#include "fixes/planner.h"

/* If there is none, this adds the edit that names a new one, beside the folder of `vendor_file`.
 * NULL, with the fix refused, if that cannot be done. */
const char *system_ext_folder(Planner *planner, Fix *fix, bool is_public, const char *vendor_file);
