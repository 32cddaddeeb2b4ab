/* What the answers to one log share. */
#pragma once

#include "denials/checked.h"
#include "denials/denial_groups.h"
#include "denials/macros.h"
#include "denials/own_type.h"
#include "denials/remedy.h"
#include "policy/constraint_server.h"

typedef struct {
    Analysis *analysis;
    Arena *arena;
    DenialGroups groups;
    Macros macros[2]; /* the system side's, and the vendor's */
    OwnTypes own_types;
    Map object_uses;          /* which denials name an object; filled on first use */
    ConstraintServer *server; /* started on first use */
    Checked *checked;
    const Device *other_variant; /* optional: the sources as userdebug, or else as user */
    Remedies remedies;
} Why;

/* One group of denials while it is answered. */
typedef struct {
    Why *why;
    const DenialGroup *group;
    Record *record;
    TypeId domain, type;
    ClassId class_id;
    Strings notes;
    Outcomes outcomes; /* of the lines that are advised */
} Question;
