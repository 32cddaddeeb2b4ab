/* Which file_contexts entry wins: on the device, and in the eyes of AOSP's tests. */
#pragma once

#include "base/run.h"
#include "labels/label_lines.h"

bool label_matches(Run *run, const Label *label, const char *path);

/* The usable entries as fc_sort orders them, the most specific last. Some of its versions do not
 * compare the lengths of the regexes. */
Labels labels_sorted(Arena *arena, const Labels *labels, bool counts_length);

/* The position of the last sorted entry that matches all of `path`, or else 0. AOSP's tests take it
 * that the entries before it label nothing below that path. */
size_t labels_anchor(Run *run, const Labels *sorted, const char *path);

/* The entries that match a path, in libselinux's order: the first one wins. `labels` are in the
 * order of loading. A NULL `file_kind` stands for any. */
Labels labels_matching(Run *run, const Labels *labels, const char *path, const char *file_kind,
                       size_t most);
