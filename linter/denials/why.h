/* For each distinct denial in a log: the lines to add, or what they would break. For each failure:
 * the findings behind it. */
#pragma once

#include "denials/checked.h"
#include "denials/log_reader.h"
#include "denials/remedy.h"

/* Each load takes time, so the log says which ones it needs. */
typedef struct {
    bool device, findings, other_variant;
} LogNeeds;

LogNeeds log_needs(const Log *log);

typedef struct {
    Record *record;
    Remedies remedies;
    bool is_whole; /* else something waits for the input to compile */
} LogAnswer;

/* `analysis` is NULL if the denials cannot be answered. `other_variant` is optional. */
LogAnswer explain_log(Log *log, Checked *checked, Analysis *analysis, const Device *other_variant);
