/* Takes known findings out of a result: those in a baseline, or those older than a change. */
#pragma once

#include "findings/result.h"

/* Entries that match nothing become findings. */
void result_apply_baseline(Arena *arena, const Rules *rules, const Baseline *baseline,
                           Result *result);

/* Keeps only the findings that `before` lacks. */
void result_keep_new(Arena *arena, const Result *before, Result *result);

/* The same in two steps, for a `before` that another process has. */
void result_pack_keys(Arena *arena, const Result *result, Text *packed);
void result_drop_packed(Arena *arena, Span packed, Result *result);

/* The result's findings, and the entries of `earlier` for known rules that did not run. */
Baseline result_baseline(Arena *arena, const Rules *rules, const Result *result,
                         const Baseline *earlier);
