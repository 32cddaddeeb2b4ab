/* seapp_contexts, which picks an app's domain, read as the build's checkseapp reads it. */
#pragma once

#include "labels/label_lines.h"

typedef enum {
    SEAPP_IS_SYSTEM_SERVER,
    SEAPP_IS_EPHEMERAL_APP,
    SEAPP_IS_V2_APP,
    SEAPP_IS_OWNER,
    SEAPP_USER,
    SEAPP_SEINFO,
    SEAPP_NAME,
    SEAPP_PATH,
    SEAPP_IS_PRIV_APP,
    SEAPP_MIN_TARGET_SDK,
    SEAPP_FROM_RUN_AS,
    SEAPP_IS_ISOLATED_COMPUTE_APP,
    SEAPP_IS_SDK_SANDBOX_AUDIT,
    SEAPP_IS_SDK_SANDBOX_NEXT,
    SEAPP_DOMAIN, /* from here on the keys are results, and not selectors */
    SEAPP_TYPE,
    SEAPP_LEVEL_FROM_UID,
    SEAPP_LEVEL_FROM,
    SEAPP_LEVEL,
    SEAPP_KEY_COUNT,
} SeappKey;

typedef struct {
    const char *values[SEAPP_KEY_COUNT]; /* NULL where a key is absent; regexes in an assertion */
    Strings selectors;                   /* key=value, as written */
    const char *text;
    bool has_newer_key; /* of a release after the last that we know */
    LineFault fault;
    Partition partition;
    Location where;
} SeappLine;

typedef LIST(const SeappLine *) SeappLines;

typedef struct {
    SeappLines entries, assertions;
    Strings newer_keys; /* those that the platform's own file uses */
} SeappContexts;

/* The platform's file must come first. */
void seapp_read(MarkedLines lines, int sdk, SeappContexts *contexts);
/* Reads what follows the word `neverallow`. */
const SeappLine *seapp_read_assertion(Arena *arena, Span text, Location where);

/* Equal for two entries that libselinux cannot tell apart. */
const char *seapp_identity(Arena *arena, const SeappLine *entry);
