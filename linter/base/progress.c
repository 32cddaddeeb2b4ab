/* A timer's signal draws the line, so it also shows while we are busy in one long step. The handler
 * may only write, so the words are made beforehand, in one of two buffers in turn. */
#include "base/progress.h"

#include "base/text.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

#define WIPE "\r\033[K"

static char lines[2][80];
static volatile sig_atomic_t current, is_drawn;

static void draw(int signal_number) {
    (void)signal_number;
    int earlier = errno;
    if (write(STDERR_FILENO, lines[current], strlen(lines[current])) > 0)
        is_drawn = true;
    errno = earlier;
}

void progress_start(void) {
    enum { REDRAW_MICROSECONDS = 200000 };
    if (!isatty(STDERR_FILENO) || equal(or_empty(getenv("TERM")), "dumb"))
        return;
    progress_set("checking", 0, 0);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = draw, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, REDRAW_MICROSECONDS}, {1, 0}}, NULL);
}

void progress_set(const char *doing, size_t done, size_t total) {
    if (total)
        snprintf(lines[!current], sizeof lines[0], WIPE "treble-lint: %s: %zu of %zu done", doing,
                 done, total);
    else
        snprintf(lines[!current], sizeof lines[0], WIPE "treble-lint: %s...", doing);
    current = !current;
}

void progress_end(void) {
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    if (is_drawn)
        fputs(WIPE, stderr);
    is_drawn = false;
}
