/* The attributes of a type, as an answer shows them. */
#pragma once

#include "analysis/analysis.h"
#include "explain/answer.h"

void explain_attributes(Analysis *analysis, Record *record, TypeId type);
