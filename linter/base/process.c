#include "base/process.h"

#include "base/child.h"
#include "base/io.h"
#include "base/limits.h"
#include "base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { OUTPUT, ERRORS, START_FAILURE, CHANNEL_COUNT };

/* For make_process.c. */
void process_confine(unsigned processor_seconds) {
    signals_release();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){processor_seconds, processor_seconds + 1});
#ifndef UNDER_ADDRESS_SANITIZER
    setrlimit(RLIMIT_DATA, &(struct rlimit){LIMIT_CHILD_MEMORY, LIMIT_CHILD_MEMORY});
#endif
}

/* We read the programs' messages, so they must be in English. Huge pages for malloc make
 * checkpolicy a quarter faster. */
static Strings environment_of_programs(Arena *arena) {
    Strings variables = {0};
    for (char **variable = environ; *variable; variable++)
        if (!starts_with(*variable, "LC_ALL="))
            PUSH(arena, variables, *variable);
    PUSH(arena, variables, "LC_ALL=C");
    if (!getenv("GLIBC_TUNABLES"))
        PUSH(arena, variables, "GLIBC_TUNABLES=glibc.malloc.hugetlb=1");
    PUSH(arena, variables, NULL);
    return variables;
}

typedef struct {
    Strings argv, environment;
    const char *input;
    int pipes[CHANNEL_COUNT][2];
} Launch;

/* It runs in our memory, and so must change none of it. */
static int become(void *argument) {
    Launch *launch = argument;
    int(*pipes)[2] = launch->pipes;
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    int descriptor = open(launch->input, O_RDONLY);
    if (descriptor >= 0 && dup2(descriptor, STDIN_FILENO) >= 0 &&
        dup2(pipes[OUTPUT][1], STDOUT_FILENO) >= 0 && dup2(pipes[ERRORS][1], STDERR_FILENO) >= 0)
        execvpe(launch->argv.items[0], (char *const *)launch->argv.items,
                (char *const *)launch->environment.items);
    int error = errno;
    io_write_all(pipes[START_FAILURE][1], &error, sizeof error);
    return 127;
}

/* Reads every channel to its end. Returns the limit that was passed, or NULL. */
static const char *drain(Arena *arena, struct pollfd *channels, Text *texts) {
    enum { CHUNK = 65536 };
    time_t deadline = time(NULL) + LIMIT_PROGRAM_SECONDS;
    for (int open_count = CHANNEL_COUNT; open_count > 0;) {
        if (time(NULL) > deadline)
            return format(arena, "ran past the limit of %d seconds", LIMIT_PROGRAM_SECONDS);
        if (poll(channels, CHANNEL_COUNT, 1000) <= 0)
            continue;
        for (int i = 0; i < CHANNEL_COUNT; i++) {
            if (!channels[i].revents)
                continue;
            ssize_t got = read(channels[i].fd, text_reserve(&texts[i], CHUNK), CHUNK);
            if (got > 0) {
                texts[i].length += (size_t)got;
            } else if (got == 0 || errno != EINTR) {
                channels[i].fd = -1;
                open_count--;
            }
            if (texts[i].length > LIMIT_FILE_BYTES)
                return format(arena, "wrote more than the limit of %zu MiB",
                              LIMIT_FILE_BYTES / MEBIBYTE);
        }
    }
    return NULL;
}

bool process_run(Run *run, const Strings *arguments, Span input, const char *package,
                 ProcessResult *result) {
    const char *program = arguments->items[0];
    Launch launch = {.environment = environment_of_programs(run->arena),
                     .input = input.length ? io_memory_file(run, input) : "/dev/null"};
    if (!launch.input)
        return false;
    strings_extend(run->arena, &launch.argv, arguments);
    PUSH(run->arena, launch.argv, NULL);
    int(*pipes)[2] = launch.pipes;
    for (int i = 0; i < CHANNEL_COUNT; i++)
        if (pipe2(pipes[i], O_CLOEXEC) != 0)
            return FAIL(run, "cannot run %s: %s", program, strerror(errno));
    Child *child =
        child_start(run->arena, (ChildPlan){become, &launch, LIMIT_PROGRAM_SECONDS, true});
    if (!child)
        return FAIL(run, "cannot run %s: %s", program, strerror(errno));

    struct pollfd channels[CHANNEL_COUNT];
    Text texts[CHANNEL_COUNT];
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        close(pipes[i][1]);
        channels[i] = (struct pollfd){.fd = pipes[i][0], .events = POLLIN};
        texts[i] = (Text){.arena = run->arena};
    }
    const char *passed_limit = drain(run->arena, channels, texts);
    if (passed_limit)
        child_stop(child);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        close(pipes[i][0]);
    int status = child_wait(child);

    if (passed_limit)
        return FAIL(run, "%s %s", program, passed_limit);
    if (texts[START_FAILURE].length == sizeof(int)) {
        int error = 0;
        memcpy(&error, texts[START_FAILURE].data, sizeof error);
        return FAIL(run, "cannot run %s: %s; install the package '%s'", program, strerror(error),
                    package);
    }
    if (WIFSIGNALED(status))
        return FAIL(run, "%s was stopped: %s", program, strsignal(WTERMSIG(status)));
    *result = (ProcessResult){{text_string(&texts[OUTPUT]), texts[OUTPUT].length},
                              {text_string(&texts[ERRORS]), texts[ERRORS].length},
                              WEXITSTATUS(status) == 0};
    return true;
}
