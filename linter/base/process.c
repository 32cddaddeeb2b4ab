#include "base/process.h"

#include "base/child.h"
#include "base/encoding.h"
#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/signals.h"
#include "base/walls.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { OUTPUT, ERRORS, START_FAILURE, CHANNEL_COUNT };

typedef struct {
    Arena *arena;
    const char *path;
    Strings argv, environment;
    const char *input;
    const char *scratch; /* NULL: none */
    Walls walls;
    bool is_walled;
    int pipes[CHANNEL_COUNT][2];
} Launch;

/* We read the programs' messages, so they must be in English. Huge pages for malloc make
 * checkpolicy a quarter faster, and its large tables get them only inside the heap. */
static void set_environment(Launch *launch) {
    Arena *arena = launch->arena;
    Strings *variables = &launch->environment;
    if (launch->is_walled) {
        *variables = program_environment(arena);
        PUSH(arena, *variables, "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0");
    }
    for (char **variable = environ; !launch->is_walled && *variable; variable++)
        if (!starts_with(*variable, "LC_ALL="))
            PUSH(arena, *variables, *variable);
    if (launch->scratch)
        PUSH(arena, *variables, format(arena, "TMPDIR=%s", launch->scratch));
    PUSH(arena, *variables, "LC_ALL=C");
    PUSH(arena, *variables, NULL);
}

/* Few programs need a scratch folder, so they run without if there can be none. */
static void build_walls(Launch *launch, const Program *program, const ProcessCall *call) {
    Arena *arena = launch->arena;
    const char *made = mkdtemp(io_temporary_template(arena));
    launch->scratch = made ? path_real(arena, made) : NULL;
    Strings readable = program_needs(arena, launch->path);
    PUSH(arena, readable, "/sys/kernel/mm/transparent_hugepage"); /* malloc asks there first */
    strings_extend(arena, &readable, program->input_folders);
    strings_extend(arena, &readable, &call->files);
    Strings writable = table_strings(arena, (const char *[]){"/dev/null", launch->scratch, NULL});
    if (call->output_file)
        PUSH(arena, writable, call->output_file);
    launch->walls = walls_build(arena, &readable, &writable);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

static void take_down_walls(const Launch *launch) {
    enum { OPEN_FOLDERS = 16 };
    walls_release(&launch->walls);
    if (launch->scratch && rmdir(launch->scratch) != 0)
        nftw(launch->scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

/* It runs in our memory, and so must change none of it. A session of its own takes the terminal
 * away, and lets us end all that it starts. */
static int become(void *argument) {
    Launch *launch = argument;
    int(*pipes)[2] = launch->pipes;
    char *const *argv = (char *const *)launch->argv.items;
    char *const *environment = (char *const *)launch->environment.items;
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    int descriptor = open(launch->input, O_RDONLY);
    if (descriptor >= 0 && dup2(descriptor, STDIN_FILENO) >= 0 &&
        dup2(pipes[OUTPUT][1], STDOUT_FILENO) >= 0 && dup2(pipes[ERRORS][1], STDERR_FILENO) >= 0 &&
        (!launch->is_walled || (setsid() >= 0 && walls_enter(&launch->walls)))) {
        execve(launch->path, argv + 1, environment);
        if (errno == ENOEXEC) /* a script with no #! line */
            execve(argv[0], argv, environment);
    }
    int error = errno;
    io_write_all(pipes[START_FAILURE][1], &error, sizeof error);
    return 127;
}

/* Reads every channel to its end, and waits for the child. Returns the limit that was passed, or
 * NULL. */
static const char *drain(Arena *arena, Child *child, struct pollfd *channels, Text *texts) {
    enum { CHUNK = 65536, WAIT_MILLISECONDS = 50 };
    time_t deadline = time(NULL) + LIMIT_PROGRAM_SECONDS;
    for (int open_count = CHANNEL_COUNT; open_count > 0 || !child_has_ended(child);) {
        if (signals_have_come())
            return "was interrupted";
        if (time(NULL) > deadline)
            return format(arena, "ran past the limit of %d seconds", LIMIT_PROGRAM_SECONDS);
        if (poll(channels, CHANNEL_COUNT, open_count ? WAIT_MILLISECONDS : 1) <= 0) {
            if (child_has_ended(child))
                child_wait(child); /* what it left running holds the channels open */
            continue;
        }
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

static bool fail_to_start(Run *run, const Program *program, int error) {
    return FAIL(run, "cannot run %s: %s; install the package '%s'", program->name, strerror(error),
                program->package);
}

static bool run_to_end(Run *run, const Program *program, Launch *launch, ProcessResult *result) {
    int(*pipes)[2] = launch->pipes;
    for (int i = 0; i < CHANNEL_COUNT; i++)
        if (pipe2(pipes[i], O_CLOEXEC) != 0)
            return FAIL(run, "cannot run %s: %s", program->name, strerror(errno));
    Child *child =
        child_start(run->arena, (ChildPlan){become, launch, LIMIT_PROGRAM_SECONDS, true});
    if (!child)
        return FAIL(run, "cannot run %s: %s", program->name, strerror(errno));

    struct pollfd channels[CHANNEL_COUNT];
    Text texts[CHANNEL_COUNT];
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        close(pipes[i][1]);
        channels[i] = (struct pollfd){.fd = pipes[i][0], .events = POLLIN};
        texts[i] = (Text){.arena = run->arena};
    }
    const char *passed_limit = drain(run->arena, child, channels, texts);
    if (passed_limit)
        child_stop(child);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        close(pipes[i][0]);
    int status = child_wait(child);

    if (passed_limit)
        return FAIL(run, "%s %s", program->name, passed_limit);
    if (texts[START_FAILURE].length == sizeof(int)) {
        int error = 0;
        memcpy(&error, texts[START_FAILURE].data, sizeof error);
        return fail_to_start(run, program, error);
    }
    if (WIFSIGNALED(status))
        return FAIL(run, "%s was stopped: %s", program->name, strsignal(WTERMSIG(status)));
    *result = (ProcessResult){{text_string(&texts[OUTPUT]), texts[OUTPUT].length},
                              {text_string(&texts[ERRORS]), texts[ERRORS].length},
                              WEXITSTATUS(status) == 0,
                              {"", 0}};
    return true;
}

/* A script that goes on without what it asked for may give another policy than the build's. */
static void note_refusal(Arena *arena, const Program *program, ProcessResult *result) {
    static const int errors[] = {EACCES, EPERM, ENOSYS};
    Span line;
    for (Span rest = result->errors; !result->refusal.length && span_next_line(&rest, &line);)
        for (size_t i = 0; i < COUNT_OF(errors); i++)
            if (span_contains(line, strerror(errors[i])))
                result->refusal = line;
    if (!result->refusal.length || !result->succeeded || !program->notices)
        return;
    const char *notice = format(
        arena,
        "the walls around %s refused it something, so its result may differ from the build's: %s",
        program->name, excerpt(arena, result->refusal));
    if (!strings_contain(program->notices, notice))
        PUSH(arena, *program->notices, notice);
}

bool process_run(Run *run, const Program *program, const ProcessCall *call, ProcessResult *result) {
    Arena *arena = run->arena;
    Launch launch = {arena, program_find(arena, program->name),
                     .input = call->input.length ? io_memory_file(run, call->input) : "/dev/null",
                     .walls.rules = -1, .is_walled = program->input_folders != NULL};
    if (!launch.input)
        return false;
    if (!launch.path)
        return fail_to_start(run, program, ENOENT);
    launch.argv = table_strings(arena, (const char *[]){"/bin/sh", launch.path, NULL});
    strings_extend(arena, &launch.argv, &call->arguments);
    PUSH(arena, launch.argv, NULL);
    bool was_held = signals_hold();
    if (launch.is_walled)
        build_walls(&launch, program, call);
    set_environment(&launch);
    bool has_run = run_to_end(run, program, &launch, result);
    take_down_walls(&launch);
    if (has_run && launch.is_walled)
        note_refusal(arena, program, result);
    if (!was_held)
        signals_release();
    return has_run;
}
