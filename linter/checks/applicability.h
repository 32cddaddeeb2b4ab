/* Whether a rule can run on a device. */
#pragma once

#include "checks/checker.h"

/* Why the rule cannot run on this device, or NULL. A name that it must have and lacks also sets the
 * run's error. */
const char *checker_skip_reason(Checker *checker, const Rule *rule);

/* Why vendor_init's lines cannot be judged, or NULL. `files` names the kind that is needed. */
const char *vendor_init_skip_reason(Checker *checker, bool has_files, const char *files);
