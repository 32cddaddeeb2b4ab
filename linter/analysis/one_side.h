/* Whether the system or the vendor side makes an access by itself, so that its own build sees it.
 */
#pragma once

#include "analysis/grants.h"

/* Whether the statement covers the pair on any platform. A platform type's attributes change
 * between versions, so each type must be the vendor's own, or the only one that the statement
 * names. */
bool grants_hold_without_system(Grants *grants, const AccessStatement *statement,
                                const Violation *violation);

/* Whether the system side's own files, with no vendor policy, make the statement cover the pair. */
bool grants_hold_without_vendor(Grants *grants, const AccessStatement *statement,
                                const Violation *violation);
