/* The one way to run another program: without a shell, within limits, and inside walls. */
#pragma once

#include "base/program.h"
#include "base/run.h"

typedef struct {
    Strings arguments; /* after the program's name */
    Span input;
    /* Inside walls: files of `io_memory_file` that it reads, and one that it writes. */
    Strings files;
    const char *output_file;
} ProcessCall;

typedef struct {
    Span output;
    Span errors;
    bool succeeded;
    Span refusal; /* a line of `errors` that tells of meeting the walls, or empty */
} ProcessResult;

/* False if the program could not start, or passed a limit. A program that merely fails gives true,
 * with `succeeded` false. */
bool process_run(Run *run, const Program *program, const ProcessCall *call, ProcessResult *result);
