/* A makefile that is missing is only a notice, as a checkout may be partial. But one that a change
 * takes away, or newly asks for in its own repository, stops the real build. */
#pragma once

#include "cli/invocation.h"
#include "files/git_change.h"

/* False, with the run's error, if the change does either to the device that was loaded. */
bool change_keeps_makefiles(const GitChange *change, const Invocation *invocation);
