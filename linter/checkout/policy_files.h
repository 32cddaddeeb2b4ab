/* The files that a policy is made from, in the order in which the build gives them to m4. */
#pragma once

#include "checkout/release.h"
#include "checkout/source_folders.h"

Files policy_files_read(const SourceFolders *all, const Release *release);

/* Whether the build of that partition's policy is given the file. */
bool policy_file_is_seen_by(const File *file, Partition partition, const Release *release);
