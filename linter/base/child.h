/* The one place where a process starts. A child ends with its arena, and with us. */
#pragma once

#include "base/arena.h"

#include <sys/types.h>

/* Gives the child's exit code. */
typedef int ChildWork(void *argument);

typedef struct {
    ChildWork *work;
    void *argument;
    /* Caps the child's memory too. 0 is for work that keeps to our own limits; such a child is
     * asked to end, and may clean up first. */
    unsigned processor_seconds;
    /* For work that changes no memory, and soon starts a program or ends: we wait until then, which
     * saves copying our page tables. */
    bool borrows_memory;
} ChildPlan;

typedef struct Child Child;

/* NULL, with errno set, if there can be no child. */
Child *child_start(Arena *arena, ChildPlan plan);

bool child_has_ended(const Child *child);

/* Comes back once some child has ended, or sooner. */
void child_await_any(void);

/* The status, as waitpid gives it. Also ends what a child with a session of its own left running.
 */
int child_wait(Child *child);
void child_stop(Child *child);
