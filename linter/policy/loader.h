/* Gets a policy out of libsepol.
 *
 * libsepol runs in a child process. On damaged input it can crash, spin or call exit(1), and none
 * of those may become our verdict. The parent meanwhile reads the policy's text, and nobody spends
 * time on freeing libsepol's trees. */
#pragma once

#include "base/run.h"
#include "policy/policy.h"

typedef struct PolicyLoad PolicyLoad;

PolicyLoad *policy_start_binary(Run *run, const File *file);

/* Compiles with init's settings. The stretches in `omitted`, which point into the files, are left
 * out, and line numbers stay as they are. */
PolicyLoad *policy_start_cil(Run *run, const Files *files, const Spans *omitted);

/* NULL if libsepol refused, with its reason in `refusal`. The run's error is left to the caller. */
Policy *policy_finish(Run *run, PolicyLoad *load, const char **refusal);

struct policydb;

/* For a child process that has questions for libsepol: the policy as the kernel would load it, or
 * NULL. Without `omitted`, `files` is one binary policy. */
struct policydb *policy_open_in_child(Arena *arena, const Files *files, const Spans *omitted);
