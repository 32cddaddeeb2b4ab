/* The calls into libsepol, for the child process alone. Each is NULL on failure, and writes
 * libsepol's reasons to standard error. Nothing is freed. */
#pragma once

#include "base/file.h"

struct policydb;

struct policydb *libsepol_read_binary(const File *file);
struct policydb *libsepol_compile_cil(const Files *files);
