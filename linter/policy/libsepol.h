/* The calls into libsepol. */
#pragma once

#include "base/file.h"

/* What the linked libsepol can compile. */
bool policy_knows_capability(const char *name);
bool policy_knows_nlmsg(void);

struct policydb;

/* For the child process alone. Each is NULL on failure, and writes libsepol's reasons to standard
 * error. Nothing is freed. */
struct policydb *libsepol_read_binary(const File *file);
struct policydb *libsepol_compile_cil(const Files *files);

/* Writes a compiled policy and reads it back, which builds the indexes that decisions need. */
struct policydb *libsepol_reload(Arena *arena, struct policydb *compiled);
