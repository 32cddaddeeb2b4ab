/* Denials and failures in a log, whatever prefix its lines carry. */
#pragma once

#include "denials/distinct_denials.h"
#include "denials/failure_reader.h"

typedef struct {
    Denials denials;
    Failures failures;
    size_t unreadable;      /* parts of denials that were cut short */
    bool has_other_failure; /* a build or a test failed, in words that we may not know */
} Log;

typedef struct LogReader LogReader;

LogReader *log_reader_new(Arena *arena);

/* Takes the next part of the log, in UTF-8. It may end anywhere. */
void log_reader_add(LogReader *reader, Span text);
Log *log_reader_finish(LogReader *reader);
