/* The assertions that come from elsewhere than the device: --rules, and the platform as it was
 * before a change. */
#pragma once

#include "checks/checker.h"
#include "cli/invocation.h"

/* Before the device is loaded, as they decide how that is done. */
bool rule_files_read(Invocation *invocation, CheckRequest *request);

/* Afterwards, as a platform is expanded with the device's release flags. */
bool rule_platforms_read(Invocation *invocation, CheckRequest *request);
