/* Lines of file_contexts and genfs_contexts that the build refuses. */
#pragma once

#include "checks/checker.h"

Check check_file_contexts;
