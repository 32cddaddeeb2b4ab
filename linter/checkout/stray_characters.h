/* Characters that the policy language does not have, such as a CR or a lone quote. checkpolicy
 * passes over them up to Android 12, and refuses them from 13. */
#pragma once

#include "checkout/m4.h"
#include "checkout/release.h"
#include "device/source_build.h"

/* For one file's expanded text. Either blanks them and adds a remark, or adds a fault. */
void handle_stray_characters(M4 *m4, const Release *release, Span piece, SourceBuild *build);
