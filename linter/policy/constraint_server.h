/* A child process that keeps a whole policy in libsepol, and answers questions about its
 * constraints. The packed policy has none of them, so only `why` pays for this. */
#pragma once

#include "base/file.h"
#include "policy/constraints.h"

typedef struct ConstraintServer ConstraintServer;

/* `omitted` is as for `policy_start_cil`. If it is NULL, `files` is one binary policy. */
ConstraintServer *constraint_server_start(Arena *arena, const Files *files, const Spans *omitted);

/* The permissions that stay denied although an allow rule grants them. False if libsepol gave no
 * answer. */
bool constraint_server_ask(ConstraintServer *server, const AccessQuestion *question,
                           Strings *denied);
