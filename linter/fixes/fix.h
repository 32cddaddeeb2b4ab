/* Edits, how safe they are, and how to tell that they have worked. */
#pragma once

#include "analysis/analysis.h"
#include "findings/finding.h"
#include "fixes/edit.h"

typedef struct Fix Fix;

struct Fix {
    const char *summary; /* "rename a to b" */
    Edits edits;
    FixSafety safety;      /* a trial makes it unsafe if it changes any access */
    bool must_keep_access; /* then a trial refuses it instead */
    bool only_moves;       /* so no target may get a grant that only others had */

    /* It has worked if these findings are gone, and the test, if any, holds afterwards. */
    Findings cures;
    bool (*has_worked)(const Fix *fix, Analysis *after);
    const void *context; /* for `has_worked` */

    /* Optional: what it has broken in the other variant, where no new finding would show that. */
    const char *(*harm)(const Fix *fix, Analysis *after);

    /* The types that it is about. A trial compares their access, and blames the fix for new
     * findings about them. */
    Strings types;
    const char *old_name, *new_name; /* if it renames a type */

    const char *refusal; /* why it is not offered */
    bool has_passed;     /* its trial */
};

typedef LIST(Fix *) Fixes;
