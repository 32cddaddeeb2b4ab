#pragma once

#include "analysis/analysis.h"
#include "properties/denials.h"

/* Denials that one policy line would answer. */
typedef struct {
    Denial denial;
    Strings properties;
    size_t count;
    bool is_merged;
} DenialGroup;

typedef LIST(DenialGroup *) DenialGroups;

/* In the order of their first lines. */
DenialGroups denial_groups(Analysis *analysis, const DenialLog *read);

bool is_socket_denial(const Denial *denial);
