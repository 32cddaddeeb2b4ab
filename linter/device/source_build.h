/* How policy sources were built. */
#pragma once

#include "base/digest.h"
#include "base/file.h"
#include "base/program.h"
#include "files/named_path.h"

typedef struct {
    const char *name, *value;
    const char *origin; /* in words */
    bool is_unknown;    /* a release flag that no release has given a value */
} M4Variable;

typedef LIST(M4Variable) M4Variables;

/* A fault of the sources or the makefiles that does not stop us from building the policy. */
typedef struct {
    const char *rule_id;
    const char *subject; /* optional: tells it from others in its file */
    const char *headline, *fix;
    bool is_refused;
    Location where;
} BuildRemark;

/* Where makefiles may name a policy folder. */
typedef struct {
    const char *path;
    const char *name;           /* from the top of the checkout */
    LIST(Location) assignments; /* to its variable */
} FolderOrigin;

typedef LIST(FolderOrigin) FolderOrigins;

typedef struct {
    const char *path;
    Location where; /* that includes or inherits it */
} MissingMakefile;

typedef LIST(MissingMakefile) MissingMakefiles;

typedef struct {
    const char *variant; /* user, userdebug or eng */
    NamedPaths folders;  /* by role, in the build's order */
    Files files;         /* of the policy, in the build's order */
    const Program *m4;
    Files included;            /* by m4 */
    Digest make_values;        /* see Board */
    bool has_run_command;      /* m4 has, so the same files may give another policy next time */
    const char *device_folder; /* optional; see Board */
    FolderOrigins folder_origins;
    MissingMakefiles missing_makefiles;
    M4Variables variables;
    Strings guard_notes; /* by an assertion's guard: which switch would lift it */
    LIST(BuildRemark) remarks;

    /* The board's switches that turn the build's tests on or off. */
    bool ignores_neverallows, has_asan, has_treble_override;
    bool checks_dev_types, checks_vendor_seapp;
    bool ignores_property_namespace, tests_namespace_before_m4;
    Strings may_be_permissive; /* in a user build */
} SourceBuild;

Strings source_build_folders(Arena *arena, const SourceBuild *build, const char *role);
