/* The content is gathered in memory, so a run that fails or is killed while it renders has touched
 * nothing. It reaches the disk as a nameless file where the file system has those, and else under
 * a temporary name with signals held back. A rename puts it in place. */
#include "base/output.h"

#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct Output {
    const char *name;
    const char *target; /* NULL: not a regular file, so it is written in place */
    const char *temporary;
    FILE *stream;
    char *content;
    size_t size, capacity;
    int descriptor;
    mode_t mode; /* of a new file */
    bool is_nameless;
    bool temporary_exists;
};

static void discard(void *object) {
    Output *output = object;
    fclose(output->stream);
    free(output->content);
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary_exists)
        unlink(output->temporary);
}

/* open_memstream copies and clears all that it holds each time it grows, and realloc does not. */
static ssize_t gather(void *cookie, const char *data, size_t length) {
    Output *output = cookie;
    if (output->size + length >= output->capacity) {
        output->capacity = (output->size + length) * 2 + 1;
        char *grown = realloc(output->content, output->capacity);
        if (!grown)
            out_of_memory();
        output->content = grown;
    }
    memcpy(output->content + output->size, data, length);
    output->size += length;
    return (ssize_t)length;
}

static bool fail_to_write(Run *run, const Output *output) {
    return FAIL(run, "%s: cannot write: %s", output->name, strerror(errno));
}

/* What must not be renamed over, even where it leads to a regular file. */
static bool names_stream_or_folder(const char *path) {
    return equal(path, "/dev/stderr") || starts_with(path, "/dev/fd/") ||
           starts_with(path, "/proc/self/fd/") || ends_with(path, "/") ||
           (access(path, F_OK) == 0 && !is_regular_file(path));
}

Output *output_open(Run *run, const char *path) {
    Output *output = NEW(run->arena, Output);
    bool is_stdout = !path || equal(path, "-") || equal(path, "/dev/stdout");
    output->name = is_stdout ? "standard output" : path;
    output->descriptor = -1;
    output->mode = DEFFILEMODE;
    output->stream = fopencookie(output, "w", (cookie_io_functions_t){.write = gather});
    if (!output->stream)
        out_of_memory();
    arena_on_free(run->arena, discard, output);

    if (is_stdout) {
        output->descriptor = dup(STDOUT_FILENO);
    } else if (names_stream_or_folder(path)) {
        output->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    } else {
        output->target = path_real(run->arena, path);
        output->temporary =
            format(run->arena, "%s/.treble-lint-%d-%p", path_folder(run->arena, output->target),
                   getpid(), (void *)output);
        return output;
    }
    if (output->descriptor >= 0)
        return output;
    fail_to_write(run, output);
    return NULL;
}

/* The lock is on the folder, since the file is replaced, and may not exist yet. A folder that
 * cannot be opened or locked is left for the write to complain about. */
bool output_lock(Run *run, const char *path) {
    enum { TRIES_IN_A_SECOND = 100, MICROSECONDS = 1000000 };
    const char *folder = path_folder(run->arena, path_real(run->arena, path));
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return true;
    io_close_later(run->arena, descriptor);
    for (int tries = 0; tries < LIMIT_PROGRAM_SECONDS * TRIES_IN_A_SECOND; tries++) {
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return true;
        usleep(MICROSECONDS / TRIES_IN_A_SECOND);
    }
    return FAIL(run,
                "%s: not written: another process has held the lock on its folder for %d seconds",
                path, LIMIT_PROGRAM_SECONDS);
}

FILE *output_stream(const Output *output) {
    return output->stream;
}

void output_make_executable(Output *output) {
    output->mode = ACCESSPERMS;
}

static bool create_temporary(Run *run, Output *output) {
    const char *folder = path_folder(run->arena, output->target);
    if (access("/proc/self/fd", X_OK) == 0)
        output->descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, output->mode);
    output->is_nameless = output->descriptor >= 0;
    if (!output->is_nameless) {
        signals_hold();
        output->descriptor =
            open(output->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, output->mode);
        output->temporary_exists = output->descriptor >= 0;
    }
    if (output->descriptor >= 0)
        io_take_attributes(run->arena, output->descriptor, output->target);
    return output->descriptor >= 0;
}

bool output_flush(Run *run, Output *output) {
    if (fflush(output->stream) != 0 || ferror(output->stream))
        out_of_memory();
    if ((output->target && !create_temporary(run, output)) ||
        !io_write_all(output->descriptor, output->content, output->size) ||
        (output->target && fsync(output->descriptor) != 0))
        return fail_to_write(run, output);
    return true;
}

bool output_commit(Run *run, Output *output) {
    if (!output->target)
        return true;
    /* Held from here to the end of the run, which is near. */
    signals_hold();
    if (output->is_nameless) {
        const char *handle = format(run->arena, "/proc/self/fd/%d", output->descriptor);
        if (linkat(AT_FDCWD, handle, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) != 0)
            return fail_to_write(run, output);
        output->temporary_exists = true;
    }
    if (rename(output->temporary, output->target) != 0)
        return fail_to_write(run, output);
    output->temporary_exists = false;
    return true;
}
