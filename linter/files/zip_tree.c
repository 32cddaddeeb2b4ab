/* libarchive reads a zip only from its first entry to its last, and we want a few small files out
 * of gigabytes. So one pass lists the entries, and notes where the data of each begins. To read
 * one, a second reader starts at that entry's own header, as if the zip began there. */
#include "files/zip_tree.h"

#include "base/io.h"
#include "base/path.h"
#include "files/libarchive.h"
#include "files/listing.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

enum { LISTING_BLOCK = 512, CHUNK = 65536 };

typedef struct {
    Tree tree;
    int descriptor;
    const char *root;
    Map listing;
} ZipTree;

static const char *inner_path(const ZipTree *zip, const char *path) {
    const char *inner = path_below(zip->root, path);
    return inner && *inner ? inner : ".";
}

static const ListedEntry *find_entry(Tree *tree, const char *path) {
    const ZipTree *zip = (const ZipTree *)tree;
    return map_get(&zip->listing, inner_path(zip, path));
}

static EntryKind zip_kind(Tree *tree, const char *path) {
    const ListedEntry *entry = find_entry(tree, path);
    return entry ? entry->kind : ENTRY_NONE;
}

static Strings zip_list(Tree *tree, const char *folder) {
    const ZipTree *zip = (const ZipTree *)tree;
    return listing_children(&zip->listing, inner_path(zip, folder));
}

static const char *zip_link_target(Tree *tree, const char *path) {
    const ListedEntry *entry = find_entry(tree, path);
    return entry ? or_empty(entry->content) : "";
}

/* The offset of the header that ends where the data begins, or -1. It has a fixed part, which ends
 * with the lengths of the two parts after it: the name, and extra fields. */
static off_t find_header(const ZipTree *zip, uint64_t data_start, const char **name) {
    enum { FIXED = 30, NAME_LENGTH = 26, EXTRA_LENGTH = 28, LONGEST = FIXED + 2 * UINT16_MAX };
    static const char signature[] = "PK\3\4";
    for (size_t window = LISTING_BLOCK; window < 2 * (size_t)LONGEST; window *= 2) {
        size_t size = data_start < window ? (size_t)data_start : window;
        unsigned char *bytes = arena_alloc(zip->tree.run->arena, size);
        if (pread(zip->descriptor, bytes, size, (off_t)(data_start - size)) != (ssize_t)size)
            return -1;
        for (size_t length = FIXED; length <= size; length++) {
            const unsigned char *at = bytes + size - length;
            size_t name_length = at[NAME_LENGTH] | (size_t)at[NAME_LENGTH + 1] << 8;
            size_t extra_length = at[EXTRA_LENGTH] | (size_t)at[EXTRA_LENGTH + 1] << 8;
            if (memcmp(at, signature, strlen(signature)) == 0 &&
                FIXED + name_length + extra_length == length) {
                *name = arena_strndup(zip->tree.run->arena, (const char *)at + FIXED, name_length);
                return (off_t)(data_start - length);
            }
        }
    }
    return -1;
}

static struct archive *reader_new(void) {
    struct archive *reader = libarchive.read_new();
    if (!reader)
        out_of_memory();
    return reader;
}

bool zip_stream(Tree *tree, const char *path, ZipTaker *take, void *context) {
    const ZipTree *zip = (const ZipTree *)tree;
    const ListedEntry *entry = find_entry(tree, path);
    if (!entry || entry->kind != ENTRY_FILE)
        return FAIL(tree->run, "%s: no such file in the zip", path);
    off_t start = find_header(zip, entry->index, &(const char *){NULL});
    struct archive *reader = reader_new();
    libarchive.read_support_format_zip_streamable(reader);
    struct archive_entry *header = NULL;
    char chunk[CHUNK];
    la_ssize_t got = -1;
    uint64_t size = 0;
    bool is_wanted = true;
    if (lseek(zip->descriptor, start, SEEK_SET) >= 0 &&
        libarchive.read_open_fd(reader, zip->descriptor, CHUNK) == ARCHIVE_OK &&
        libarchive.read_next_header(reader, &header) >= ARCHIVE_WARN && header)
        while (is_wanted && (got = libarchive.read_data(reader, chunk, sizeof chunk)) > 0 &&
               (size += (uint64_t)got) <= entry->size)
            is_wanted = take(context, (Span){chunk, (size_t)got});
    bool is_whole = !is_wanted || (got == 0 && size == entry->size);
    if (!is_whole && header && libarchive.entry_is_encrypted(header))
        run_set_error(tree->run, (Location){0}, "%s: it is encrypted; unpack the zip first", path);
    if (!is_whole)
        run_set_error(
            tree->run, (Location){0}, "%s: the zip is damaged: %s", path,
            got < 0 && libarchive.error_string(reader)
                ? span_copy(tree->run->arena, span_trim(span_of(libarchive.error_string(reader))))
                : "the entry's size is wrong");
    libarchive.read_free(reader);
    return is_whole;
}

static bool append(void *text, Span chunk) {
    text_append(text, chunk.start, chunk.length);
    return true;
}

static File *zip_read(Tree *tree, const char *path) {
    const ListedEntry *entry = find_entry(tree, path);
    size_t size = entry ? entry->size : 0;
    if (!io_admit(tree->run, path, size))
        return NULL;
    Text text = {.arena = tree->run->arena};
    text_reserve(&text, size);
    return zip_stream(tree, path, append, &text)
               ? file_new(text.arena, path, text.data, text.length)
               : NULL;
}

static void add_entry(ZipTree *zip, struct archive_entry *header, uint64_t data_start) {
    Arena *arena = zip->tree.run->arena;
    /* libarchive gives no name that is not ASCII. */
    const char *stored = libarchive.entry_pathname(header);
    if (!stored)
        find_header(zip, data_start, &stored);
    if (!stored || strlen(stored) >= PATH_MAX || starts_with(stored, "__MACOSX/"))
        return;
    char *name = arena_strdup(arena, stored);
    for (char *backslash = name; (backslash = strchr(backslash, '\\'));) /* from Windows */
        *backslash = '/';
    EntryKind kind = libarchive.entry_filetype(header) == AE_IFLNK ? ENTRY_LINK : ENTRY_FILE;
    ListedEntry *entry =
        listing_add(arena, &zip->listing, path_normalize(arena, name + strspn(name, "/")),
                    ends_with(name, "/") ? ENTRY_FOLDER : kind);
    entry->index = data_start;
    entry->size = (size_t)libarchive.entry_size(header);
    entry->content = arena_strdup(arena, or_empty(libarchive.entry_symlink(header)));
}

Tree *zip_tree(Run *run, const char *path, const char *openable, const char **root) {
    if (!libarchive_load(run, path))
        return NULL;
    ZipTree *zip = NEW(run->arena, ZipTree);
    zip->tree = (Tree){run, zip_kind, zip_link_target, zip_list, .read = zip_read};
    zip->root = *root = format(run->arena, "%s!", path);
    zip->descriptor = io_close_later(run->arena, open(openable, O_RDONLY | O_CLOEXEC));
    if (zip->descriptor < 0) {
        run_set_error(run, (Location){0}, "%s: %s", path, strerror(errno));
        return NULL;
    }
    io_note_input(run, openable);
    struct archive *reader = reader_new();
    libarchive.read_support_format_zip_seekable(reader);
    int code = libarchive.read_open_fd(reader, zip->descriptor, LISTING_BLOCK);
    for (struct archive_entry *header = NULL; code == ARCHIVE_OK || code == ARCHIVE_WARN;)
        if ((code = libarchive.read_next_header(reader, &header)) == ARCHIVE_OK ||
            code == ARCHIVE_WARN)
            add_entry(zip, header, (uint64_t)libarchive.filter_bytes(reader, 0));
    if (code != ARCHIVE_EOF)
        run_set_error(run, (Location){0}, "%s: cannot read the zip; is it truncated? (%s)", path,
                      or_empty(libarchive.error_string(reader)));
    libarchive.read_free(reader);
    return code == ARCHIVE_EOF ? &zip->tree : NULL;
}
