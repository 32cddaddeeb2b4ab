/* A device's policy: what libsepol says that it allows, and the text that says who wrote what. */
#pragma once

#include "statements/resolver.h"

typedef struct {
    const Policy *compiled;
    const Statements *statements;  /* NULL with a binary alone */
    const Statements *definitions; /* the CIL, for the attributes that compiling drops */
    Resolver *resolver;

    const char *kind; /* "precompiled", "cil" or "sources" */
    const File *file; /* to point at when nothing better is known */
    Files cil_files;
    const char *no_statements_reason;
    bool was_compiled; /* by us, without its assertions */
    Skips skips;
    Strings notices;
} DevicePolicy;

/* A binary policy, and the CIL that it should have been made from. */
typedef struct {
    const File *binary;
    Files cil;
    const char *no_cil_reason;
    bool
        is_binary_forced; /* the CIL does not stand in for it, and faults in the CIL are no error */
} PolicyFiles;

bool device_policy_from_binary(Run *run, ExprPool *pool, const PolicyFiles *files,
                               DevicePolicy *loaded);
bool device_policy_from_cil(Run *run, ExprPool *pool, const Files *files, DevicePolicy *loaded);

/* The policy that CTS checks when the vendor's is older: the system side alone. */
bool device_policy_of_system(Run *run, ExprPool *pool, const DevicePolicy *whole,
                             DevicePolicy *loaded);

/* Why its own assertions cannot be checked, or NULL. */
const char *device_policy_no_assertions_reason(Arena *arena, const DevicePolicy *policy);

/* Whether its nlmsg rules were set aside for this libsepol. */
bool device_policy_lacks_nlmsg(const DevicePolicy *policy);

/* A file that the system's build makes and checks by itself. */
bool is_system_policy_file(const File *file);
