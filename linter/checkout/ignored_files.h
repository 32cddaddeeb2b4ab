/* Names the files in policy folders that the build does not read. */
#pragma once

#include "checkout/source_folders.h"
#include "device/device.h"

/* `read` are files that were read for another reason, such as those that m4 included. */
void note_ignored_files(const SourceFolders *all, const Files *read, Device *device);
