/* AndroidManifest.xml, as far as it decides an app's domain. */
#pragma once

#include "code/code.h"

/* What `app` has already, from the build file, outranks the manifest. False if the file is no
 * manifest. */
bool app_manifest_read(Arena *arena, const File *file, App *app);
