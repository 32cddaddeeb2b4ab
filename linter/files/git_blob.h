/* Tells whether bytes are a certain object of git's, so that git need not be asked for it. */
#pragma once

#include "base/text.h"

/* `object` is its name in hexadecimal: a SHA-1 or a SHA-256. */
bool git_blob_is(Span content, const char *object);
