/* What the platform's own build files say of its tests, and the policy versions that it knows. */
#pragma once

#include "build_tests/tester.h"

/* Why `selinux_policy` does not need a module with `part` in its name, or NULL. The list differs
 * by release, and custom ROMs take tests out of it. */
const char *platform_leaves_out(Tester *tester, const char *part);

/* The version that a release build gives the policy: "33.0" or "202404". */
const char *platform_version(const Tester *tester);

/* The older versions that it has a mapping for, the newest first. */
Strings platform_older_versions(const Tester *tester);

/* "a folder of VARIABLE": where a device extends the platform's public or private policy. */
const char *system_ext_folder_words(const Tester *tester, bool is_public);
