#include "base/signals.h"

#include <signal.h>
#include <stddef.h>

static void change(int how) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    sigaddset(&signals, SIGQUIT);
    sigprocmask(how, &signals, NULL);
}

void signals_hold(void) {
    change(SIG_BLOCK);
}

void signals_release(void) {
    change(SIG_UNBLOCK);
}
