#include "base/io.h"

#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

bool io_admit(Run *run, const char *path, uint64_t size) {
    if (size > LIMIT_FILE_BYTES)
        return FAIL(run, "%s: larger than the limit of %zu MiB for one file", path,
                    LIMIT_FILE_BYTES / MEBIBYTE);
    run->bytes_read += (size_t)size;
    if (run->bytes_read > LIMIT_TOTAL_BYTES)
        return FAIL(run, "%s: the input exceeds the limit of %zu MiB for one run", path,
                    LIMIT_TOTAL_BYTES / MEBIBYTE);
    return true;
}

static const char *identity_of(Arena *arena, const struct stat *status) {
    return format(arena, "%ju %ju", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino);
}

File *io_read_descriptor(Run *run, int descriptor, const char *name) {
    enum { CHUNK = 65536 };
    struct stat status = {0};
    bool has_size = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    if (has_size)
        map_add(run->arena, &run->inputs, run->latest_input = identity_of(run->arena, &status));
    size_t admitted = has_size ? (size_t)status.st_size : 0;
    if (!io_admit(run, name, admitted))
        return NULL;
    Text text = {.arena = run->arena};
    text_reserve(&text, has_size ? admitted + 1 : CHUNK);
    while (text.length <= LIMIT_FILE_BYTES) {
        char *end = text_reserve(&text, 1);
        ssize_t got = read(descriptor, end, text.capacity - text.length - 1);
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR) {
            run_set_error(run, (Location){0}, "%s: %s", name, strerror(errno));
            return NULL;
        }
        text.length += got > 0 ? (size_t)got : 0;
    }
    if (text.length > admitted && !io_admit(run, name, text.length))
        return NULL;
    File *file = file_new(run->arena, name, text.data, text.length);
    file->is_on_disk = has_size;
    return file;
}

static const char *identity(Arena *arena, const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? identity_of(arena, &status) : NULL;
}

void io_note_input(Run *run, const char *path) {
    const char *key = identity(run->arena, path);
    if (key)
        map_add(run->arena, &run->inputs, key);
}

bool io_is_input(Run *run, const char *path) {
    const char *key = identity(run->arena, path);
    return key && map_get(&run->inputs, key);
}

File *io_read_file(Run *run, const char *path) {
    /* A pipe that nobody writes to must not hang the open. */
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        run_set_error(run, (Location){0}, "%s: %s", path, strerror(errno));
        return NULL;
    }
    fcntl(descriptor, F_SETFL, 0);
    File *file = io_read_descriptor(run, descriptor, path);
    close(descriptor);
    return file;
}

bool io_write_all(int descriptor, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, (const char *)data + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

void io_take_attributes(Arena *arena, int descriptor, const char *path) {
    struct stat earlier;
    if (stat(path, &earlier) != 0)
        return;
    /* Only root may give a file away, but any member may keep its group. */
    if (fchown(descriptor, earlier.st_uid, earlier.st_gid) == 0 ||
        fchown(descriptor, (uid_t)-1, earlier.st_gid) == 0 || errno)
        fchmod(descriptor, earlier.st_mode & ACCESSPERMS);
    fremovexattr(descriptor, "system.posix_acl_access"); /* which the folder gives to new files */
    ssize_t length = listxattr(path, NULL, 0);
    char *names = arena_alloc(arena, length > 0 ? (size_t)length + 1 : 1);
    length = length > 0 ? listxattr(path, names, (size_t)length) : 0;
    for (const char *name = names; name - names < length; name += strlen(name) + 1) {
        ssize_t size = getxattr(path, name, NULL, 0);
        char *value = arena_alloc(arena, size > 0 ? (size_t)size : 1);
        if (size >= 0 && getxattr(path, name, value, (size_t)size) == size)
            fsetxattr(descriptor, name, value, (size_t)size, 0);
    }
}

static void close_descriptor(void *descriptor) {
    close(*(int *)descriptor);
}

int io_close_later(Arena *arena, int descriptor) {
    if (descriptor >= 0)
        arena_on_free(arena, close_descriptor, arena_copy(arena, &descriptor, sizeof descriptor));
    return descriptor;
}

char *io_temporary_template(Arena *arena) {
    const char *folder = or_empty(getenv("TMPDIR"));
    return format(arena, "%s/treble-lint-XXXXXX", *folder ? folder : "/tmp");
}

static void raise_descriptor_limit(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static void remove_file(void *path) {
    unlink(path);
}

/* Without /proc, as in a bare chroot, a child can open a file only by a real name. */
static int open_named_file(Run *run, const char **path) {
    char *name = io_temporary_template(run->arena);
    int descriptor = mkostemp(name, O_CLOEXEC);
    if (descriptor >= 0)
        arena_on_free(run->arena, remove_file, name);
    *path = name;
    return descriptor;
}

const char *io_memory_file(Run *run, Span content) {
    enum { MANY_DESCRIPTORS = 128 };
    const char *path = NULL;
    int descriptor = access("/proc/self/fd", X_OK) == 0 ? memfd_create("treble-lint", 0)
                                                        : open_named_file(run, &path);
    if (descriptor > MANY_DESCRIPTORS)
        raise_descriptor_limit();
    io_close_later(run->arena, descriptor);
    if (descriptor < 0 || !io_write_all(descriptor, content.start, content.length)) {
        run_set_error(run, (Location){0}, "cannot make a temporary file: %s", strerror(errno));
        return NULL;
    }
    return path ? path : format(run->arena, "/proc/self/fd/%d", descriptor);
}
