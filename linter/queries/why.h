/* For each distinct denial in a log: the line to add, or what that line would break. */
#pragma once

#include "analysis/analysis.h"
#include "queries/answer.h"

Record *explain_log(Analysis *analysis, const File *file);
