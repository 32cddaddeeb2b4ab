/* Other programs, run without a shell and within limits. */
#pragma once

#include "base/run.h"

typedef struct {
    Span output;
    Span errors;
    bool succeeded;
} ProcessResult;

/* False if the program could not start, or passed a limit. `package` is what to install if it is
 * missing. A program that merely fails gives true, with `succeeded` false. */
bool process_run(Run *run, const Strings *arguments, Span input, const char *package,
                 ProcessResult *result);

/* For a child just forked: caps its memory and processor time, and ties it to our life. */
void process_confine(unsigned processor_seconds);
