/* The build passes over folders that hold no policy. Doing so quietly would turn a slip in a path
 * into a pass. */
#pragma once

#include "checkout/source_folders.h"

/* `typed` are the folders that the user named. A slip in one of them is an error. */
bool check_source_folders(const SourceFolders *all, const NamedPaths *typed, Strings *notices);
