/* Fills in {domain} and the like in the texts of a rule's record. */
#pragma once

#include "analysis/analysis.h"
#include "findings/finding.h"

const char *template_fill(Analysis *analysis, const char *template, const Draft *draft,
                          const char *membership);
