/* Every bound on input, far above real use. docs/limits.md lists them for users. */
#pragma once

#include <stddef.h>

#define MEBIBYTE ((size_t)1 << 20)

#define LIMIT_FILE_BYTES (128 * MEBIBYTE)
#define LIMIT_TOTAL_BYTES (512 * MEBIBYTE)
#define LIMIT_YAML_BYTES (32 * MEBIBYTE)
#define LIMIT_RUN_MEMORY (1536 * MEBIBYTE)
#define LIMIT_CHILD_MEMORY (2048 * MEBIBYTE)

enum {
    LIMIT_NESTING = 256,
    LIMIT_YAML_DEPTH = 32,
    LIMIT_YAML_NODES = 2000000,
    LIMIT_USER_RULES = 10000,
    LIMIT_PATTERN_STEPS = 1000000,
    LIMIT_PATTERN_RUN_STEPS = 200000000,
    LIMIT_LINK_HOPS = 40,
    LIMIT_IMPORT_DEPTH = 16,
    LIMIT_IMPORTS = 4096,
    LIMIT_FINDINGS = 1000000,
    LIMIT_PROGRAM_SECONDS = 30,
};
