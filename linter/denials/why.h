/* For each distinct denial in a log: the lines to add, or what they would break. */
#pragma once

#include "analysis/analysis.h"
#include "denials/remedy.h"

/* Also gives the lines that would answer the denials. */
Record *explain_log(Analysis *analysis, const File *file, Remedies *remedies);
