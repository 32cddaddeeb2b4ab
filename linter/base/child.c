#include "base/child.h"

#include "base/limits.h"
#include "base/signals.h"

#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

struct Child {
    ChildPlan plan;
    pid_t id; /* 0 once it has been waited for */
    int status;
};

static int stop_signal(const Child *child) {
    return child->plan.processor_seconds ? SIGKILL : SIGTERM;
}

static void lower_limit(int resource, rlim_t soft, rlim_t hard) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > hard)
        setrlimit(resource, &(struct rlimit){soft, hard});
}

static int live(void *argument) {
    const Child *child = argument;
    unsigned seconds = child->plan.processor_seconds;
    signals_release();
    prctl(PR_SET_PDEATHSIG, stop_signal(child));
    if (seconds) {
        lower_limit(RLIMIT_CORE, 0, 0);
        lower_limit(RLIMIT_CPU, seconds, seconds + 1);
#ifndef UNDER_ADDRESS_SANITIZER
        lower_limit(RLIMIT_DATA, LIMIT_CHILD_MEMORY, LIMIT_CHILD_MEMORY);
#endif
    }
    _exit(child->plan.work(child->plan.argument));
}

static pid_t start(Child *child) {
#ifndef UNDER_ADDRESS_SANITIZER /* the sanitizer knows no second stack */
    enum { STACK_BYTES = 65536 };
    _Alignas(16) char stack[STACK_BYTES];
    if (child->plan.borrows_memory)
        return clone(live, stack + sizeof stack, CLONE_VM | CLONE_VFORK | SIGCHLD, child);
#endif
    pid_t id = fork();
    return id == 0 ? live(child) : id;
}

static void stop(void *child) {
    child_stop(child);
}

Child *child_start(Arena *arena, ChildPlan plan) {
    Child *child = NEW(arena, Child);
    child->plan = plan;
    if ((child->id = start(child)) < 0)
        return NULL;
    arena_on_free(arena, stop, child);
    return child;
}

bool child_has_ended(const Child *child) {
    siginfo_t change = {0};
    return !child->id ||
           waitid(P_PID, (id_t)child->id, &change, WEXITED | WNOWAIT | WNOHANG) != 0 ||
           change.si_pid;
}

void child_await_any(void) {
    enum { PAUSE_MICROSECONDS = 200 };
    siginfo_t change = {0};
    /* One that had ended before may be no concern of the caller, who must not spin. */
    if (waitid(P_ALL, 0, &change, WEXITED | WNOWAIT | WNOHANG) != 0 || change.si_pid)
        usleep(PAUSE_MICROSECONDS);
    else
        waitid(P_ALL, 0, &change, WEXITED | WNOWAIT);
}

int child_wait(Child *child) {
    if (child->id) {
        /* Until the child is reaped, no other process can have its number. */
        waitid(P_PID, (id_t)child->id, &(siginfo_t){0}, WEXITED | WNOWAIT);
        kill(-child->id, SIGKILL);
        waitpid(child->id, &child->status, 0);
    }
    child->id = 0;
    return child->status;
}

void child_stop(Child *child) {
    if (child->id)
        kill(child->id, stop_signal(child));
    child_wait(child);
}
