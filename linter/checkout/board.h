/* What a board's configuration tells the policy build, whether it comes from makefiles or from
 * soong.variables. */
#pragma once

#include "base/digest.h"
#include "code/code.h"
#include "device/source_build.h"
#include "properties/init_files.h"

typedef struct {
    const char *name; /* as the makefiles spell it */
    const char *value;
    Location where; /* that set it, as far as that is known */
} BuildVariable;

/* Zeroed, it is the board of a user who names every folder by hand. Paths open from the working
 * directory. */
typedef struct {
    const char *top; /* of the checkout */
    const char *device_name;
    const char *device_folder; /* that holds its BoardConfig.mk */
    NamedPaths folders; /* by role, each role in the build's order; the platform among them */
    FolderOrigins folder_origins;
    MissingMakefiles missing_makefiles;
    LIST(BuildVariable) variables;
    Digest make_values; /* of all that we take from the makefiles */
    bool knows_release; /* so a release flag that is not among the variables is off */
    InitFiles init;
    Code code;
    Strings notices;
    Strings absences; /* those notices that name makefiles or policy folders as not found */
} Board;

void board_set(Arena *arena, Board *board, const char *name, const char *value, Location where);

/* NULL if the variable is unset or empty, which make does not tell apart. */
const BuildVariable *board_find(const Board *board, const char *name);

/* "" if it is unset. */
const char *board_value(const Board *board, const char *name);
