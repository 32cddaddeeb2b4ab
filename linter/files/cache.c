/* An entry is one file, named by its key: a checksum, then the content. It appears
 * whole, by a rename, so parallel runs need no lock. */
#include "files/cache.h"

#include "base/io.h"
#include "base/limits.h"
#include "base/map.h"
#include "base/path.h"
#include "base/program.h"
#include "base/version.h"
#include "files/disk_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <sodium/crypto_onetimeauth.h>
#include <sodium/utils.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Raise it when what is stored for a key changes. */
static const char CACHE_FORMAT[] = "3 " TREBLE_LINT_VERSION;

enum { NAME_LENGTH = 2 * sizeof(Digest) };

/* Under sudo the home may be a user's, who could not enter or remove a folder of root's. */
static void make_folder(Arena *arena, const char *path) {
    struct stat parent;
    if (stat(path_folder(arena, path), &parent) == 0 && (geteuid() != 0 || parent.st_uid == 0))
        mkdir(path, S_IRWXU);
}

Cache *cache_open(Arena *arena, bool is_wanted) {
    Cache *cache = NEW(arena, Cache);
    cache->arena = arena;
    const char *home = or_empty(getenv("XDG_CACHE_HOME"));
    if (*home != '/')
        home = path_join(arena, or_empty(getenv("HOME")), ".cache");
    if (!is_wanted || *home != '/')
        return cache;
    const char *folder = path_join(arena, home, "treble-lint");
    make_folder(arena, home);
    make_folder(arena, folder);
    /* Whoever else can write there could change a verdict. */
    struct stat status;
    if (stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
        !(status.st_mode & (S_IWGRP | S_IWOTH)))
        cache->folder = folder;
    return cache;
}

static const File *read_quietly(Arena *arena, const char *path) {
    return is_regular_file(path) ? io_read_file(&(Run){.arena = arena}, path) : NULL;
}

/* Hashing a program takes as long as a small check, so its digest is an entry too. */
static bool read_digest(const Cache *cache, const char *path, Digest *digest) {
    Hasher hasher;
    hasher_start(&hasher);
    hasher_add(&hasher, span_of(CACHE_FORMAT));
    Hasher of_stamp = hasher;
    bool is_settled = disk_stamp_file(AT_FDCWD, path, &of_stamp);
    Digest key = hasher_finish(&of_stamp);
    Span stored;
    if (is_settled && cache_get(cache, key, &stored) && stored.length == sizeof *digest) {
        memcpy(digest, stored.start, sizeof *digest);
        return true;
    }
    const File *file = read_quietly(cache->arena, path);
    if (!file || !starts_with(file->data, "\177ELF"))
        return false;
    hasher_add(&hasher, file_span(file));
    *digest = hasher_finish(&hasher);
    if (is_settled)
        cache_put(cache, key, digest_span(digest));
    return true;
}

/* A command opens the cache many times, and its programs stay the same. */
static const Digest *program_digest(const Cache *cache, const char *program) {
    static Arena lasting;
    static Map digests;
    const Digest *known = map_get(&digests, program);
    const char *path = known ? NULL : program_find(cache->arena, program);
    Digest digest;
    if (!path || !read_digest(cache, path, &digest))
        return known;
    known = arena_copy(&lasting, &digest, sizeof digest);
    map_put(&lasting, &digests, arena_strdup(&lasting, program), known);
    return known;
}

static bool add_program(const Cache *cache, const char *program, Hasher *key) {
    const Digest *digest = cache->folder ? program_digest(cache, program) : NULL;
    if (digest)
        hasher_add(key, digest_span(digest));
    return digest != NULL;
}

bool cache_start_key(Cache *cache, const char *program, Hasher *key) {
    hasher_start(key);
    return add_program(cache, program, key);
}

bool cache_start_own_key(Cache *cache, const char *m4, const char *checkpolicy, Hasher *key) {
    return cache_start_key(cache, "/proc/self/exe", key) && add_program(cache, m4, key) &&
           add_program(cache, checkpolicy, key);
}

static const char *path_of(const Cache *cache, Digest key) {
    char name[NAME_LENGTH + 1];
    sodium_bin2hex(name, sizeof name, key.bytes, sizeof key.bytes);
    return format(cache->arena, "%s/%s", cache->folder, name);
}

typedef struct {
    unsigned char bytes[crypto_onetimeauth_BYTES];
} Checksum;

/* It only has to show damage, and Poly1305 is several times faster than a digest. */
static Checksum checksum_of(Digest key, Span content) {
    _Static_assert(sizeof key.bytes == crypto_onetimeauth_KEYBYTES, "the key is used whole");
    Checksum checksum;
    crypto_onetimeauth(checksum.bytes, (const unsigned char *)content.start, content.length,
                       key.bytes);
    return checksum;
}

bool cache_get(const Cache *cache, Digest key, Span *content) {
    const char *path = path_of(cache, key);
    const File *file = read_quietly(cache->arena, path);
    if (!file || file->size < sizeof(Checksum))
        return false;
    Span stored = {file->data + sizeof(Checksum), file->size - sizeof(Checksum)};
    if (memcmp(checksum_of(key, stored).bytes, file->data, sizeof(Checksum)) != 0)
        return false;
    utimensat(AT_FDCWD, path, NULL, 0);
    *content = stored;
    return true;
}

typedef struct {
    const char *name;
    struct stat status;
} Entry;

static int newest_first(const void *first, const void *second) {
    const struct timespec *a = &((const Entry *)first)->status.st_mtim;
    const struct timespec *b = &((const Entry *)second)->status.st_mtim;
    return a->tv_sec != b->tv_sec ? COMPARE(b->tv_sec, a->tv_sec) : COMPARE(b->tv_nsec, a->tv_nsec);
}

/* Looking at every entry costs more than a write does, so all runs together do it once a second. */
static bool is_time_to_trim(const Cache *cache) {
    const char *path = path_join(cache->arena, cache->folder, "trimmed");
    struct stat status;
    if (stat(path, &status) == 0 && status.st_mtime == time(NULL))
        return false;
    int mark = open(path, O_CREAT | O_WRONLY | O_CLOEXEC | O_NOFOLLOW, S_IRUSR | S_IWUSR);
    if (mark >= 0) {
        futimens(mark, NULL);
        close(mark);
    }
    return true;
}

/* The entries that were used longest ago go first. Files of other names are not ours. */
static void keep_within_bounds(const Cache *cache) {
    DIR *folder = is_time_to_trim(cache) ? opendir(cache->folder) : NULL;
    if (!folder)
        return;
    LIST(Entry) entries = {0};
    for (const struct dirent *found = NULL; (found = readdir(folder));) {
        Entry entry = {arena_strdup(cache->arena, found->d_name), {0}};
        if (strspn(entry.name, "0123456789abcdef") == NAME_LENGTH &&
            fstatat(dirfd(folder), entry.name, &entry.status, AT_SYMLINK_NOFOLLOW) == 0)
            PUSH(cache->arena, entries, entry);
    }
    SORT(entries, newest_first);
    size_t bytes = 0;
    EACH (entry, entries)
        if ((bytes += (size_t)entry->status.st_size) > LIMIT_CACHE_BYTES ||
            entry - entries.items >= LIMIT_CACHE_ENTRIES)
            unlinkat(dirfd(folder), entry->name, 0);
    closedir(folder);
}

void cache_put(const Cache *cache, Digest key, Span content) {
    const char *path = path_of(cache, key);
    char *temporary = format(cache->arena, "%s.XXXXXX", path);
    int descriptor = mkostemp(temporary, O_CLOEXEC);
    if (descriptor < 0)
        return;
    Checksum check = checksum_of(key, content);
    bool is_written = io_write_all(descriptor, check.bytes, sizeof check.bytes) &&
                      io_write_all(descriptor, content.start, content.length);
    if (close(descriptor) != 0 || !is_written || rename(temporary, path) != 0)
        unlink(temporary);
    keep_within_bounds(cache);
}
