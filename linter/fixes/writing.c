/* Each file's new and old content first go to hidden files beside it, which takes all the space
 * that is needed. Then renames put the new content in place, or the old content back. Signals wait
 * until that is over. */
#include "fixes/writing.h"

#include "base/io.h"
#include "base/output.h"
#include "base/path.h"
#include "base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const EditedFile *file;
    const char *new_copy, *old_copy;
    bool is_in_place;
} Staged;

typedef struct {
    Run *run;
    LIST(Staged) staged;
    Strings made_folders;
} Writing;

static bool fail_on(Writing *writing, const EditedFile *file) {
    return FAIL(writing->run, "%s: cannot write: %s; no file was changed", file->before->path,
                strerror(errno));
}

static bool make_folder(Writing *writing, const char *folder) {
    if (access(folder, F_OK) == 0)
        return true;
    if (!make_folder(writing, path_folder(writing->run->arena, folder)) || mkdir(folder, 0777) != 0)
        return false;
    PUSH(writing->run->arena, writing->made_folders, folder);
    return true;
}

static bool write_copy(Writing *writing, const EditedFile *file, const File *content,
                       const char **copy) {
    Arena *arena = writing->run->arena;
    const char *path =
        format(arena, "%s/.treble-lint-%d-%zu.%s", path_folder(arena, file->real_path), getpid(),
               writing->staged.count, content == file->after ? "new" : "old");
    int descriptor = open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return false;
    *copy = path;
    io_take_attributes(arena, descriptor, file->real_path);
    bool is_written =
        io_write_all(descriptor, content->data, content->size) && fsync(descriptor) == 0;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return is_written;
}

static bool stage(Writing *writing, const EditedFile *file) {
    Arena *arena = writing->run->arena;
    Staged staged = {.file = file};
    bool is_staged =
        (file->is_new ? make_folder(writing, path_folder(arena, file->real_path))
                      : access(file->real_path, W_OK) == 0 &&
                            write_copy(writing, file, file->before, &staged.old_copy)) &&
        write_copy(writing, file, file->after, &staged.new_copy);
    if (!is_staged)
        fail_on(writing, file);
    PUSH(arena, writing->staged, staged);
    return is_staged;
}

static bool check_is_as_read(Run *run, const EditedFile *file) {
    const File *now = io_read_file(&(Run){.arena = run->arena}, file->real_path);
    bool is_as_read = file->is_new ? access(file->real_path, F_OK) != 0
                                   : now && span_equal(file_span(now), file_span(file->before));
    return is_as_read ||
           FAIL(run, "%s: it has changed since it was read; no file was changed, so run this again",
                file->before->path);
}

static void put_back(Writing *writing, Staged *staged) {
    const EditedFile *file = staged->file;
    if (file->is_new ? unlink(file->real_path) : rename(staged->old_copy, file->real_path))
        writing->run->error =
            format(writing->run->arena, "%s\nexcept %s, which could not be put back%s%s",
                   writing->run->error, file->before->path, file->is_new ? "" : " from ",
                   or_empty(staged->old_copy));
    staged->old_copy = NULL;
}

static void clean_up(Writing *writing) {
    EACH (staged, writing->staged) {
        if (writing->run->error && staged->is_in_place)
            put_back(writing, staged);
        if (staged->old_copy)
            unlink(staged->old_copy);
        if (staged->new_copy && !staged->is_in_place)
            unlink(staged->new_copy);
    }
    for (size_t i = writing->made_folders.count; writing->run->error && i > 0; i--)
        rmdir(writing->made_folders.items[i - 1]);
}

Strings edited_files_split_links(Arena *arena, const EditedFiles *changes) {
    Strings lines = {0};
    struct stat status;
    EACH (file, *changes)
        if (stat(file->real_path, &status) == 0 && status.st_nlink > 1)
            PUSH(arena, lines,
                 format(arena, "%s had other hard links, which keep the old text",
                        file->before->path));
    return lines;
}

bool edited_files_write(Run *run, const EditedFiles *changes, const char *top) {
    if (!changes->count || !output_lock(run, path_join(run->arena, top, ".treble-lint")))
        return !run->error;
    bool was_held = signals_hold();
    Writing writing = {.run = run};
    EACH (file, *changes)
        if (!stage(&writing, file))
            break;
    EACH (file, *changes)
        check_is_as_read(run, file);
    EACH (staged, writing.staged)
        staged->is_in_place =
            !run->error && (rename(staged->new_copy, staged->file->real_path) == 0 ||
                            fail_on(&writing, staged->file));
    clean_up(&writing);
    if (!was_held)
        signals_release();
    return !run->error;
}
