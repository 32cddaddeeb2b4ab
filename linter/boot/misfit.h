/* A system and a vendor that do not fit together, so that init cannot compile their policy. */
#pragma once

#include "boot/boot.h"

/* Fails, and gives the versions of both sides, if the system has mappings but not the vendor's. */
bool misfit_check_version(const Boot *boot, const File *version_file, const char *stale_reason);

/* After the CIL has failed to compile: if it uses names that no file declares, the run's error
 * becomes a fault for each, with the partition that should have it. False if there is none. */
bool misfit_list_names(const Boot *boot, const File *version_file, const Files *cil);
