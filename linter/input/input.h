/* Finds a device's files as init or the build would. Every kind of input ends as one `Input`. */
#pragma once

#include "input/tree.h"
#include "properties/rc_file.h"

typedef struct {
    const char *name; /* a role or a partition; NULL where it is optional and not given */
    const char *path;
} NamedPath;

typedef LIST(NamedPath) NamedPaths;

typedef enum { FROM_BOOTED, FROM_PRECOMPILED, FROM_CIL } PolicyChoice;

extern const char *const POLICY_CHOICE_NAMES[]; /* from FROM_PRECOMPILED on */
extern const char *const MOUNT_NAMES[];         /* the partitions, then their *_dlkm kin */
extern const char *const SOURCE_ROLE_NAMES[];

/* What the user asked for. */
typedef struct {
    const char *device;
    NamedPaths partitions;
    Strings policies;
    NamedPaths contexts, prop_files, rc_files;
    NamedPaths sources;
    Strings defines;
    const char *soong_variables;
    const char *m4, *checkpolicy;
    PolicyChoice from;
    int sdk, launch_api;       /* 0: not given */
    bool needs_properties;     /* scripts, and property_contexts without fail */
    bool needs_process_labels; /* file_contexts and seapp_contexts */
} InputRequest;

typedef struct {
    const char *name;

    /* The policy: a binary, CIL, both, or sources as m4 expanded them. */
    const File *binary;
    Files cil;
    bool prefers_cil;
    bool is_choice_forced;
    const char *no_cil_reason;
    const char *stale_reason;   /* why init will ignore `binary` */
    Strings lacking_partitions; /* that `binary` was built with, and that the dump leaves out */
    const File *conf;
    const File *technical_debt;
    const char *checkpolicy;
    Strings defines;
    Map *sources; /* for sources: the files that `#line` marks name */
    const char *vendor_policy, *platform_policy;

    Files contexts;
    Files expanded_contexts, contexts_sources; /* m4's output, and what it was made from */
    Files file_contexts, seapp_contexts;
    Files prop_files;
    PropLines props; /* in init's order, with imports resolved */
    LIST(RcFile) scripts;
    const File *version_file;
    bool is_whole_device;
    bool has_system_props, has_vendor_props;
    bool lacks_prop_default;    /* up to Android 11, the file with the compatible-property switch */
    int sdk, launch_api;        /* 0 unless the input states them */
    Strings unfollowed_imports; /* their paths hold ${...} */
    Strings notices;
} Input;

Input *input_open(Tree *tree, const InputRequest *request);

/* Runs checkpolicy on `input->conf`, less the omitted stretches, and gives the CIL. */
const File *sources_compile(Run *run, const Input *input, const Spans *omitted);

/* Whether a file of this name can be part of any input. */
bool is_policy_file_name(const char *path);

bool check_contexts_kind(Run *run, const File *file);

/* One reader for each kind of input. */
bool folder_read(Tree *tree, const InputRequest *request, Input *input);
bool loose_read_policy(Tree *tree, const InputRequest *request, Input *input);
bool loose_read_properties(Tree *tree, const InputRequest *request, Input *input);
bool sources_read(Tree *tree, const InputRequest *request, Input *input);
