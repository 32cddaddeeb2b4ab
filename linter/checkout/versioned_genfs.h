/* From Android 15 QPR2, some of the platform's genfs labels depend on the vendor's API level. They
 * are written in CIL, and meet the vendor's own labels only when all the partitions are joined. */
#pragma once

#include "checkout/sources.h"

/* The file for this board, or NULL. One that a partial checkout lacks is named as not checked. */
const File *versioned_genfs_read(const Sources *sources);

/* Its labels as genfscon statements, under `#line` marks. */
const char *versioned_genfs_statements(const Sources *sources);
