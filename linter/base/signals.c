#include "base/signals.h"

#include "base/arena.h"

#include <signal.h>

static const int ENDING_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

static bool change(int how) {
    sigset_t signals;
    sigset_t earlier;
    sigemptyset(&signals);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++)
        sigaddset(&signals, ENDING_SIGNALS[i]);
    sigprocmask(how, &signals, &earlier);
    return sigismember(&earlier, SIGTERM);
}

bool signals_hold(void) {
    return change(SIG_BLOCK);
}

bool signals_have_come(void) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
        /* One that is ignored, as under nohup, waits too. */
        struct sigaction action;
        if (sigismember(&pending, ENDING_SIGNALS[i]) &&
            sigaction(ENDING_SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            return true;
    }
    return false;
}

void signals_release(void) {
    change(SIG_UNBLOCK);
}
