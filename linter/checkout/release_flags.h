/* The release flags that policy sources test, from Android 14 QPR2 on. */
#pragma once

#include "base/file.h"

/* The names in is_flag_enabled() and is_flag_disabled(), each once. */
Strings release_flags_used(Arena *arena, const Files *sources);

/* Whether the word stands in the text that depends on this flag. */
bool release_flag_guards(const Files *sources, const char *flag, const char *word);
