#include "policy/loader.h"

#include "base/child.h"
#include "base/io.h"
#include "base/limits.h"
#include "policy/libsepol.h"
#include "policy/pack.h"
#include "policy/unpack.h"

#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* libsepol needs well under a second for each mebibyte, but a few lines of CIL that complement
 * ioctl numbers can cost it seconds. */
enum { BINARY_SECONDS = 2, SECONDS_PER_MEBIBYTE = 10, MOST_REASON_LINES = 12 };

struct PolicyLoad {
    Child *child;
    Files files;
    const Spans *omitted;
    int packed, log;
    int start_error;
};

/* Edits the files in place, which the fork has made our own copy. Line marks go too: each costs
 * libsepol a node in every pass, and they stand only around assertions. */
static Files without_omitted(Arena *arena, const Files *files, const Spans *omitted) {
    EACH (span, *omitted)
        for (char *at = (char *)span->start; at < span->start + span->length; at++)
            *at = *at == '\n' ? '\n' : '\0';
    Files kept = {0};
    EACH (file, *files) {
        char *out = (char *)(*file)->data;
        Span line;
        for (Span rest = file_span(*file); span_next_line(&rest, &line);) {
            for (size_t i = span_starts_with(line, ";;*") ? line.length : 0; i < line.length; i++)
                if (line.start[i] && !(line.start[i] == '\r' && i + 1 == line.length))
                    *out++ = line.start[i];
            *out++ = '\n';
        }
        PUSH(arena, kept,
             file_new(arena, (*file)->path, (*file)->data, (size_t)(out - (*file)->data)));
    }
    return kept;
}

struct policydb *policy_open_in_child(Arena *arena, const Files *files, const Spans *omitted) {
    if (!omitted)
        return libsepol_read_binary(files->items[0]);
    Files kept = without_omitted(arena, files, omitted);
    struct policydb *compiled = libsepol_compile_cil(&kept);
    return compiled ? libsepol_reload(arena, compiled) : NULL;
}

/* libsepol chases pointers through a heap of small nodes, where page faults and TLB misses are a
 * good part of its time. Pages that it never touches cost nothing. */
static void prefer_huge_pages(void) {
#if defined(M_TOP_PAD) && !defined(UNDER_ADDRESS_SANITIZER)
    enum { HEAP_STEP = 72 * MEBIBYTE, HUGE_PAGE = 2 * MEBIBYTE };
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    static char *volatile grown; /* kept until the child ends */
    grown = malloc(HEAP_STEP);
    mallopt(M_TOP_PAD, HEAP_STEP);
    if (!grown)
        return;
    /* malloc has written at both ends, so the pages there stay small. The first are left out. */
    size_t small = -(uintptr_t)grown % HUGE_PAGE;
    madvise(grown + small, HEAP_STEP - small, MADV_HUGEPAGE);
    grown = realloc(grown, small + 1);
#endif
}

static int load_in_child(void *argument) {
    const PolicyLoad *load = argument;
    const Files *files = &load->files;
    const Spans *omitted = load->omitted;
    dup2(load->log, STDERR_FILENO);
    dup2(load->log, STDOUT_FILENO);
    prefer_huge_pages();
    Arena arena = {0};
    Files kept = omitted ? without_omitted(&arena, files, omitted) : *files;
    struct policydb *database =
        omitted ? libsepol_compile_cil(&kept) : libsepol_read_binary(files->items[0]);
    Text packed = {.arena = &arena};
    if (database && !policy_pack(&arena, database, &packed))
        fputs("the policy is damaged: it refers to things that it does not define\n", stderr);
    return packed.length && io_write_all(load->packed, packed.data, packed.length) ? 0 : 1;
}

static PolicyLoad *start(Run *run, const Files *files, const Spans *omitted) {
    Arena *arena = run->arena;
    size_t bytes = 0;
    EACH (file, *files)
        bytes += (*file)->size;
    unsigned seconds = (omitted ? LIMIT_PROGRAM_SECONDS : BINARY_SECONDS) +
                       (unsigned)(bytes * SECONDS_PER_MEBIBYTE / MEBIBYTE);
    PolicyLoad *load = NEW(arena, PolicyLoad);
    *load = (PolicyLoad){.files = *files, .omitted = omitted};
    load->packed = io_close_later(arena, memfd_create("policy", MFD_CLOEXEC));
    load->log = io_close_later(arena, memfd_create("log", MFD_CLOEXEC));
    if (load->packed >= 0 && load->log >= 0)
        load->child = child_start(arena, (ChildPlan){load_in_child, load, seconds, false});
    load->start_error = errno;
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
    if (!load->child) {
        *refusal = format(run->arena, "cannot start a process: %s", strerror(load->start_error));
        return NULL;
    }
    int status = child_wait(load->child);
    Policy *policy = status == 0 ? policy_unpack(run->arena, read_back(run, load->packed)) : NULL;
    if (!policy)
        *refusal = reason(run, load, status);
    return policy;
}
