/* From Android 10 the build tests the assertions once more, with sepolicy-analyze on a binary
 * policy, as CTS will. There an attribute that is expanded has no members, and `self` cannot be
 * excluded. So an assertion that excludes either forbids more than it says. */
#pragma once

#include "device/device_policy.h"
#include "device/source_build.h"

/* Adds a remark for each assertion that holds as it is written, and fails in that test. */
void note_binary_assertions(const DevicePolicy *policy, SourceBuild *build);
