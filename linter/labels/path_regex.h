/* The regexes of file_contexts. A device has thousands, so most questions are answered from their
 * text, and PCRE2 gets only the rest. */
#pragma once

#include "base/run.h"

#define REGEX_METACHARACTERS ".^$?*+|[({"

/* Why PCRE2 rejects it, or NULL. */
const char *path_regex_fault(Arena *arena, const char *regex);
/* A text, maybe empty, that is part of every path that it matches. */
const char *path_regex_required_text(Arena *arena, const char *regex);

/* How AOSP's tests ask if an entry lies under a prefix: some leading piece of the regex is a valid
 * regex that matches the whole prefix. From Android 15 they give up at the first plain character
 * that differs, even if a `?` or a `|` follows. */
bool path_regex_reaches(Run *run, const char *regex, const char *prefix, int sdk, Location where);
