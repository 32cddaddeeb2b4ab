#include "makefiles/make_process.h"

#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/process.h"
#include "base/signals.h"
#include "makefiles/prelude.h"
#include "makefiles/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

struct MakeProcess {
    Run *run;
    const char *folder, *answer_path;
    Strings created; /* each folder before what is in it */
    Map known_folders;
    pid_t child;
    int messages;
    Text received;
    size_t taken;
    time_t deadline;
    bool has_ended;
    const char *passed_limit;
};

static const char *find_program(Run *run) {
    Strings folders = split(run->arena, getenv("PATH") ? getenv("PATH") : "/usr/bin:/bin", ':');
    EACH (folder, folders) {
        const char *path = path_join(run->arena, *folder, "make");
        if (path[0] == '/' && is_regular_file(path) && access(path, X_OK) == 0)
            return path;
    }
    run_set_error(run, (Location){0},
                  "cannot run make: it is not on PATH; install the package 'make'");
    return NULL;
}

static void add_folder(MakeProcess *make, const char *name) {
    Arena *arena = make->run->arena;
    if (equal(name, ".") || !map_add(arena, &make->known_folders, name))
        return;
    add_folder(make, path_folder(arena, name));
    const char *path = path_join(arena, make->folder, name);
    if (mkdir(path, S_IRWXU) == 0)
        PUSH(arena, make->created, path);
}

bool make_add_file(MakeProcess *make, const char *name, Span content) {
    Arena *arena = make->run->arena;
    add_folder(make, path_folder(arena, name));
    const char *path = path_join(arena, make->folder, name);
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR);
    bool is_written = descriptor >= 0 && io_write_all(descriptor, content.start, content.length);
    if (!is_written)
        run_set_error(make->run, (Location){0}, "%s: cannot write: %s", path, strerror(errno));
    if (descriptor >= 0) {
        PUSH(arena, make->created, path);
        close(descriptor);
    }
    return is_written;
}

/* Many small files come and go faster in memory. */
static const char *temporary_files_folder(void) {
    const char *chosen = or_empty(getenv("TMPDIR"));
    return *chosen ? chosen : access("/dev/shm", W_OK | X_OK) == 0 ? "/dev/shm" : "/tmp";
}

static bool prepare_folder(MakeProcess *make) {
    Run *run = make->run;
    const char *parent = temporary_files_folder();
    char *folder = format(run->arena, "%s/treble-lint-XXXXXX", path_real(run->arena, parent));
    signals_hold();
    if (!mkdtemp(folder))
        return FAIL(run, "%s: cannot make a temporary folder: %s; set $TMPDIR", parent,
                    strerror(errno));
    make->folder = folder;
    PUSH(run->arena, make->created, folder);
    for (const EmbeddedFile *file = PRELUDE_FILES; file->path; file++)
        if (!make_add_file(make, path_join(run->arena, PRELUDE_FOLDER, path_base(file->path)),
                           (Span){(const char *)file->data, file->size}))
            return false;
    make->answer_path = path_join(run->arena, folder, PRELUDE_FOLDER "/answer");
    PUSH(run->arena, make->created, make->answer_path);
    return mkfifo(make->answer_path, S_IRUSR | S_IWUSR) == 0 ||
           FAIL(run, "%s: %s; set $TMPDIR", make->answer_path, strerror(errno));
}

static _Noreturn void become_make(const MakeProcess *make, const char *program,
                                  const Strings *environment, int messages) {
    static const char *const arguments[] = {
        "make",   "--no-builtin-rules",        "--no-builtin-variables",
        "--file", (PRELUDE_FOLDER "/main.mk"), NULL};
    Arena *arena = make->run->arena;
    Strings variables = {0};
    strings_extend(arena, &variables, environment);
    PUSH(arena, variables, NULL);
    const char *libraries =
        path_join(arena, path_folder(arena, path_real(arena, program)), "../lib");
    process_confine(LIMIT_PROGRAM_SECONDS + 1);
    /* make lifts its own stack limit as far as it can, and endless recursion would use it all. */
    setrlimit(RLIMIT_STACK, &(struct rlimit){LIMIT_MAKE_STACK, LIMIT_MAKE_STACK});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_NPROC, &(struct rlimit){0, 0});
    int nothing = open("/dev/null", O_RDWR);
    if (dup2(messages, STDERR_FILENO) >= 0 && nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
        dup2(nothing, STDOUT_FILENO) >= 0 && chdir(make->folder) == 0) {
        sandbox_enter(program, libraries);
        execve(program, (char *const *)arguments, (char *const *)variables.items);
    }
    dprintf(STDERR_FILENO, "make: *** cannot run %s: %s\n", program, strerror(errno));
    _exit(127);
}

static bool start_child(MakeProcess *make, const char *program, const Strings *environment) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL(make->run, "cannot run make: %s", strerror(errno));
    make->messages = ends[0];
    make->child = fork();
    if (make->child == 0)
        become_make(make, program, environment, ends[1]);
    if (make->child < 0)
        run_set_error(make->run, (Location){0}, "cannot run make: %s", strerror(errno));
    close(ends[1]);
    return make->child > 0;
}

MakeProcess *make_start(Run *run, const Strings *environment) {
    MakeProcess *make = NEW(run->arena, MakeProcess);
    *make = (MakeProcess){.run = run,
                          .messages = -1,
                          .received.arena = run->arena,
                          .deadline = time(NULL) + LIMIT_PROGRAM_SECONDS};
    const char *program = find_program(run);
    if (program && prepare_folder(make) && start_child(make, program, environment))
        return make;
    make_stop(make);
    return NULL;
}

static bool is_within_limits(MakeProcess *make) {
    Arena *arena = make->run->arena;
    if (time(NULL) > make->deadline)
        make->passed_limit =
            format(arena, "ran past the limit of %d seconds", LIMIT_PROGRAM_SECONDS);
    else if (make->received.length > LIMIT_MAKE_MESSAGE_BYTES)
        make->passed_limit = format(arena, "wrote more than the limit of %zu MiB",
                                    LIMIT_MAKE_MESSAGE_BYTES / MEBIBYTE);
    return !make->passed_limit;
}

bool make_next_message(MakeProcess *make, Span *line) {
    enum { CHUNK = 65536, WAIT_MILLISECONDS = 500 };
    Text *received = &make->received;
    for (size_t searched = make->taken; is_within_limits(make) && !make->has_ended;) {
        const char *start = text_string(received);
        const char *end = memchr(start + searched, '\n', received->length - searched);
        if (end) {
            *line = (Span){start + make->taken, (size_t)(end - start) - make->taken};
            make->taken += line->length + 1;
            return true;
        }
        searched = received->length;
        if (poll(&(struct pollfd){make->messages, POLLIN, 0}, 1, WAIT_MILLISECONDS) <= 0)
            continue;
        ssize_t got = read(make->messages, text_reserve(received, CHUNK), CHUNK);
        if (got > 0)
            received->length += (size_t)got;
        else
            make->has_ended = got == 0 || errno != EINTR;
    }
    return false;
}

/* A blocking open would wait for ever if make died before it opened its own end. */
void make_answer(MakeProcess *make, Span answer) {
    static const struct timespec pause = {.tv_nsec = 20000};
    int descriptor = -1;
    while ((descriptor = open(make->answer_path, O_WRONLY | O_NONBLOCK | O_CLOEXEC)) < 0)
        if (ppoll(&(struct pollfd){make->messages, POLLIN, 0}, 1, &pause, NULL) > 0 ||
            !is_within_limits(make))
            return;
    fcntl(descriptor, F_SETFL, 0);
    io_write_all(descriptor, answer.start, answer.length);
    close(descriptor);
}

const char *make_folder(const MakeProcess *make) {
    return make->folder;
}

const char *make_stop(MakeProcess *make) {
    int status = 0;
    if (make->child > 0) {
        kill(make->child, SIGKILL);
        waitpid(make->child, &status, 0);
    }
    if (make->messages >= 0)
        close(make->messages);
    for (size_t i = make->created.count; i > 0; i--)
        remove(make->created.items[i - 1]);
    signals_release();
    if (make->passed_limit || !make->has_ended || !WIFSIGNALED(status) ||
        WTERMSIG(status) == SIGKILL)
        return make->passed_limit;
    return WTERMSIG(status) == SIGSEGV
               ? "ran out of stack, as it does when a function calls itself without end"
               : format(make->run->arena, "was stopped: %s", strsignal(WTERMSIG(status)));
}
