/* Finds the failures of tests, builds and boots in a log. */
#pragma once

#include "base/run.h"
#include "denials/failure_words.h"

typedef struct {
    const FailureWords *words;
    Strings names;
    const char *permissions; /* between spaces; may be NULL, as may the file */
    const char *file;
    uint32_t line;
    size_t offset; /* in the log, of its first mention */
    size_t count;
} Failure;

typedef LIST(Failure *) Failures;
typedef struct FailureReader FailureReader;

FailureReader *failure_reader_new(Arena *arena);

/* Reads those that start from `from` up to `until`. `offset` is that of the text in the log. */
void failure_reader_scan(FailureReader *reader, Span text, size_t from, size_t until,
                         size_t offset);

/* Each once, in the log's order. One that names nothing is left out if another says more. */
Failures failure_reader_finish(FailureReader *reader, bool *has_other_failure);
