/* What init makes of the vendor's scripts. */
#pragma once

#include "analysis/analysis.h"

/* Whether init lets a vendor script act on the property. */
bool vendor_init_may_act_on(const Analysis *analysis, const char *name);

/* Whether that depends on vendor_init's access to its label. */
bool trigger_needs_read(const Analysis *analysis, const char *name);

/* Why init refuses the `on` line whatever the policy, or NULL. */
const char *init_action_fault(const Analysis *analysis, const RcAction *action);
