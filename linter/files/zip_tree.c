#include "files/zip_tree.h"

#include "base/io.h"
#include "base/path.h"
#include "files/listing.h"

#include <limits.h>
#include <sys/stat.h>
#include <zip.h>

typedef struct {
    Tree tree;
    zip_t *archive;
    const char *root;
    Map listing;
} ZipTree;

static const char *inner_path(const ZipTree *zip, const char *path) {
    const char *inner = path_below(zip->root, path);
    return inner && *inner ? inner : ".";
}

static EntryKind zip_kind(Tree *tree, const char *path) {
    const ZipTree *zip = (const ZipTree *)tree;
    const ListedEntry *entry = map_get(&zip->listing, inner_path(zip, path));
    return entry ? entry->kind : ENTRY_NONE;
}

static Strings zip_list(Tree *tree, const char *folder) {
    const ZipTree *zip = (const ZipTree *)tree;
    return listing_children(&zip->listing, inner_path(zip, folder));
}

static File *zip_read(Tree *tree, const char *path) {
    const ZipTree *zip = (const ZipTree *)tree;
    Run *run = tree->run;
    const ListedEntry *entry = map_get(&zip->listing, inner_path(zip, path));
    zip_stat_t status = {0};
    zip_file_t *stream = entry && zip_stat_index(zip->archive, entry->index, 0, &status) == 0
                             ? zip_fopen_index(zip->archive, entry->index, 0)
                             : NULL;
    if (!stream) {
        run_set_error(run, (Location){0}, "%s: %s", path, zip_strerror(zip->archive));
        return NULL;
    }
    File *file = NULL;
    if (io_admit(run, path, status.size)) {
        /* Reading past the stated size makes libzip compare the checksum, and shows up a lie. */
        char *data = arena_alloc(run->arena, (size_t)status.size + 1);
        zip_int64_t size = zip_fread(stream, data, status.size);
        char beyond = 0;
        zip_int64_t extra = size < 0 ? size : zip_fread(stream, &beyond, 1);
        if (size == (zip_int64_t)status.size && extra == 0)
            file = file_new(run->arena, path, data, (size_t)size);
        else
            run_set_error(run, (Location){0}, "%s: the zip is damaged: %s", path,
                          extra < 0 ? zip_file_strerror(stream) : "the entry's size is wrong");
    }
    zip_fclose(stream);
    return file;
}

static const char *zip_link_target(Tree *tree, const char *path) {
    const File *file = zip_read(tree, path);
    return file && file->size < PATH_MAX ? file->data : "";
}

static void add_entry(ZipTree *zip, zip_uint64_t index) {
    Arena *arena = zip->tree.run->arena;
    const char *stored = zip_get_name(zip->archive, index, ZIP_FL_ENC_RAW);
    if (!stored || strlen(stored) >= PATH_MAX || starts_with(stored, "__MACOSX/"))
        return;
    char *name = arena_strdup(arena, stored);
    for (char *backslash = name; (backslash = strchr(backslash, '\\'));) /* from Windows */
        *backslash = '/';
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    zip_file_get_external_attributes(zip->archive, index, 0, &system, &attributes);
    EntryKind kind =
        system == ZIP_OPSYS_UNIX && S_ISLNK(attributes >> 16) ? ENTRY_LINK : ENTRY_FILE;
    listing_add(arena, &zip->listing, path_normalize(arena, name + strspn(name, "/")),
                ends_with(name, "/") ? ENTRY_FOLDER : kind)
        ->index = index;
}

static void discard(void *archive) {
    zip_discard(archive);
}

Tree *zip_tree(Run *run, const char *path, const char *openable, const char **root) {
    int code = 0;
    zip_t *archive = zip_open(openable, ZIP_RDONLY, &code);
    if (!archive) {
        zip_error_t error;
        zip_error_init_with_code(&error, code);
        run_set_error(run, (Location){0}, "%s: cannot read the zip; is it truncated? (%s)", path,
                      zip_error_strerror(&error));
        zip_error_fini(&error);
        return NULL;
    }
    arena_on_free(run->arena, discard, archive);
    io_note_input(run, openable);
    ZipTree *zip = NEW(run->arena, ZipTree);
    zip->tree = (Tree){run, zip_kind, zip_link_target, zip_list, zip_read, NULL};
    zip->archive = archive;
    zip->root = *root = format(run->arena, "%s!", path);
    zip_int64_t count = zip_get_num_entries(archive, 0);
    for (zip_int64_t index = 0; index < count; index++)
        add_entry(zip, (zip_uint64_t)index);
    return &zip->tree;
}
