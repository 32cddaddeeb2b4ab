/* The statements behind a genfs label and a transition. Nowhere, if we lack the policy's text. */
#pragma once

#include "analysis/analysis.h"

Location genfs_location(Analysis *analysis, const GenfsEntry *entry);
Location transition_location(Analysis *analysis, TypeId source, TypeId executable);
