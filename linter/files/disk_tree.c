#include "files/disk_tree.h"

#include "base/io.h"
#include "files/file_kind.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static EntryKind disk_kind(Tree *tree, const char *path) {
    struct stat status;
    if (lstat(path, &status) != 0) {
        if (errno != ENOENT && errno != ENOTDIR && errno != ENAMETOOLONG)
            run_set_error(tree->run, (Location){0}, "%s: %s", path, strerror(errno));
        return ENTRY_NONE;
    }
    if (S_ISLNK(status.st_mode))
        return ENTRY_LINK;
    return S_ISDIR(status.st_mode) ? ENTRY_FOLDER : ENTRY_FILE;
}

static const char *disk_link_target(Tree *tree, const char *path) {
    char target[PATH_MAX];
    ssize_t length = readlink(path, target, sizeof target);
    return arena_strndup(tree->run->arena, target, length > 0 ? (size_t)length : 0);
}

static Strings disk_list(Tree *tree, const char *folder) {
    Arena *arena = tree->run->arena;
    Strings names = {0};
    DIR *stream = opendir(folder);
    if (!stream) {
        if (errno != ENOENT && errno != ENOTDIR)
            run_set_error(tree->run, (Location){0}, "%s: %s", folder, strerror(errno));
        return names;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(stream));)
        if (!equal(entry->d_name, ".") && !equal(entry->d_name, ".."))
            PUSH(arena, names, arena_strdup(arena, entry->d_name));
    closedir(stream);
    strings_sort(&names);
    return names;
}

static File *disk_read(Tree *tree, const char *path) {
    return file_note_conflict(tree->run, io_read_file(tree->run, path));
}

bool disk_stamp_file(int folder, const char *name, Hasher *hasher) {
    struct stat status;
    if (fstatat(folder, name, &status, 0) != 0 || status.st_ctime >= time(NULL) - 2)
        return false;
    const int64_t facts[] = {(int64_t)status.st_dev, (int64_t)status.st_ino, status.st_size,
                             status.st_mtime, status.st_ctime};
    hasher_add(hasher, span_of(name));
    hasher_add(hasher, (Span){(const char *)facts, sizeof facts});
    return true;
}

static bool disk_stamp(Tree *tree, const char *folder, Hasher *hasher) {
    Strings names = disk_list(tree, folder);
    int descriptor = open(folder, O_PATH | O_CLOEXEC);
    bool is_known = descriptor >= 0;
    EACH (name, names)
        is_known = is_known && disk_stamp_file(descriptor, *name, hasher);
    if (descriptor >= 0)
        close(descriptor);
    return is_known;
}

Tree *disk_tree(Run *run) {
    Tree *tree = NEW(run->arena, Tree);
    *tree = (Tree){run, disk_kind, disk_link_target, disk_list, disk_read, .stamp = disk_stamp};
    return tree;
}
