/* What init makes of the vendor's scripts. */
#pragma once

#include "analysis/analysis.h"

/* Why vendor_init's lines cannot be judged, or NULL. `files` names the kind that is needed. */
const char *vendor_init_skip_reason(const Analysis *analysis, bool has_files, const char *files);

/* Whether init lets a vendor script act on the property. */
bool vendor_init_may_act_on(const Analysis *analysis, const char *name);

/* Why init refuses the `on` line whatever the policy, or NULL. */
const char *init_action_fault(const Analysis *analysis, const RcAction *action);
