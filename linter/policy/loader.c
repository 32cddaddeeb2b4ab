#include "policy/loader.h"

#include "base/io.h"
#include "base/limits.h"
#include "base/process.h"
#include "policy/libsepol.h"
#include "policy/wire.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* libsepol needs well under a second for each mebibyte, but a few lines of CIL that complement
 * ioctl numbers can cost it seconds. */
enum { BINARY_SECONDS = 2, SECONDS_PER_MEBIBYTE = 10, MOST_REASON_LINES = 12 };

struct PolicyLoad {
    pid_t child;
    int wire, log;
    int start_error;
};

static _Noreturn void run_child(const PolicyLoad *load, const Files *files, const Spans *omitted) {
    size_t bytes = 0;
    EACH (file, *files)
        bytes += (*file)->size;
    process_confine((omitted ? LIMIT_PROGRAM_SECONDS : BINARY_SECONDS) +
                    (unsigned)(bytes * SECONDS_PER_MEBIBYTE / MEBIBYTE));
    dup2(load->log, STDERR_FILENO);
    dup2(load->log, STDOUT_FILENO);
#ifdef M_TOP_PAD
    mallopt(M_TOP_PAD, 8 * MEBIBYTE);
#endif
    if (omitted)
        EACH (span, *omitted)
            blank_lines((char *)span->start, span->length); /* our own copy, since the fork */
    struct policydb *database =
        omitted ? libsepol_compile_cil(files) : libsepol_read_binary(files->items[0]);
    Arena arena = {0};
    Text wire = {.arena = &arena};
    if (database && !wire_export(&arena, database, &wire))
        fputs("the policy is damaged: it refers to things that it does not define\n", stderr);
    _exit(wire.length && io_write_all(load->wire, wire.data, wire.length) ? 0 : 1);
}

static void abandon(void *object) {
    PolicyLoad *load = object;
    if (load->child > 0) {
        kill(load->child, SIGKILL);
        waitpid(load->child, NULL, 0);
    }
    close(load->wire);
    close(load->log);
}

static PolicyLoad *start(Run *run, const Files *files, const Spans *omitted) {
    PolicyLoad *load = NEW(run->arena, PolicyLoad);
    load->wire = memfd_create("policy", MFD_CLOEXEC);
    load->log = memfd_create("log", MFD_CLOEXEC);
    load->child = load->wire < 0 || load->log < 0 ? -1 : fork();
    if (load->child == 0)
        run_child(load, files, omitted);
    load->start_error = errno;
    arena_on_free(run->arena, abandon, load);
    return load;
}

PolicyLoad *policy_start_binary(Run *run, const File *file) {
    return start(run, &(Files){.items = &file, .count = 1}, NULL);
}

PolicyLoad *policy_start_cil(Run *run, const Files *files, const Spans *omitted) {
    return start(run, files, omitted);
}

static Span read_back(Run *run, int descriptor) {
    Run separate = {.arena = run->arena};
    lseek(descriptor, 0, SEEK_SET);
    const File *file = io_read_descriptor(&separate, descriptor, "libsepol");
    return file ? file_span(file) : span_of("");
}

static const char *reason(Run *run, const PolicyLoad *load, int status) {
    Strings lines = {0};
    Span line;
    for (Span log = read_back(run, load->log);
         lines.count < MOST_REASON_LINES && span_next_line(&log, &line);)
        if (span_trim(line).length)
            PUSH(run->arena, lines, span_copy(run->arena, span_trim(line)));
    if (WIFSIGNALED(status))
        PUSH(run->arena, lines,
             format(run->arena, "libsepol was stopped (%s): the input is damaged or past a limit",
                    strsignal(WTERMSIG(status))));
    return lines.count ? join(run->arena, &lines, "\n") : "libsepol gave no reason";
}

Policy *policy_finish(Run *run, PolicyLoad *load, const char **refusal) {
    if (load->child < 0) {
        *refusal = format(run->arena, "cannot start a process: %s", strerror(load->start_error));
        return NULL;
    }
    int status = 0;
    waitpid(load->child, &status, 0);
    load->child = 0;
    Policy *policy = status == 0 ? wire_import(run->arena, read_back(run, load->wire)) : NULL;
    if (!policy)
        *refusal = reason(run, load, status);
    return policy;
}
