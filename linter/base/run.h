/* What every step of one run shares: its memory, and the error that stopped it. */
#pragma once

#include "base/file.h"
#include "base/map.h"

/* One of several errors that a step finds in one go. */
typedef struct {
    Location where;
    const char *message;
    Location other; /* optional: the second place that the message names */
} Fault;

typedef struct {
    Arena *arena;
    const char *error;
    LIST(Fault) faults;          /* if there are any, `error` is the first of them */
    Fault cause;                 /* `error`, as its place and its words */
    LIST(Fault) faults_in_error; /* the lines of `error` that say where a policy is wrong */
    Location conflict; /* the first marker of a merge conflict in the files that were read */
    size_t bytes_read;
    size_t pattern_steps;
    Map inputs; /* the files that were read, by device and inode */
    const char *latest_input;
} Run;

/* A run whose errors stay its own. */
Run *run_apart(Arena *arena);

/* Keeps the first error only, as later ones follow from it. */
void run_set_error(Run *run, Location where, const char *format, ...) PRINTF_LIKE(3, 4);

void run_add_fault(Run *run, Fault fault);

/* The faults, each with its place, or else the one error. */
Strings run_errors(const Run *run);
void run_forget_error(Run *run);

/* Both are false, so that a failing step can `return FAIL(...)`. */
#define FAIL_AT(run, where, ...) (run_set_error(run, where, __VA_ARGS__), false)
#define FAIL(run, ...) FAIL_AT(run, (Location){0}, __VA_ARGS__)
