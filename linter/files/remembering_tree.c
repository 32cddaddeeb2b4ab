#include "files/remembering_tree.h"

#include "base/io.h"
#include "files/disk_tree.h"

typedef struct {
    Tree tree;
    Tree *disk;
    DiskMemory *memory;
} RememberingTree;

static Tree *disk_of(Tree *tree) {
    return ((RememberingTree *)tree)->disk;
}

static DiskMemory *memory_of(Tree *tree) {
    return ((RememberingTree *)tree)->memory;
}

static void remember(Tree *tree, Map *answers, const char *path, const void *answer, size_t size) {
    Arena *arena = tree->run->arena;
    if (!tree->run->error)
        map_put(arena, answers, arena_strdup(arena, path), arena_copy(arena, answer, size));
}

static EntryKind remembered_kind(Tree *tree, const char *path) {
    const EntryKind *known = map_get(&memory_of(tree)->kinds, path);
    if (known)
        return *known;
    EntryKind kind = disk_of(tree)->kind(disk_of(tree), path);
    remember(tree, &memory_of(tree)->kinds, path, &kind, sizeof kind);
    return kind;
}

static const char *link_target(Tree *tree, const char *path) {
    return disk_of(tree)->link_target(disk_of(tree), path);
}

static Strings remembered_list(Tree *tree, const char *folder) {
    const Strings *known = map_get(&memory_of(tree)->lists, folder);
    Strings names = known ? *known : disk_of(tree)->list(disk_of(tree), folder);
    if (!known)
        remember(tree, &memory_of(tree)->lists, folder, &names, sizeof names);
    Strings copy = {0};
    strings_extend(tree->run->arena, &copy, &names);
    return copy;
}

typedef struct {
    File file;
    const char *identity; /* its key among a run's inputs */
} KnownFile;

static File *remembered_read(Tree *tree, const char *path) {
    Run *run = tree->run;
    const KnownFile *known = map_get(&memory_of(tree)->files, path);
    if (!known) {
        File *file = io_read_file(run, path);
        if (file && file->is_on_disk)
            remember(tree, &memory_of(tree)->files, path, &(KnownFile){*file, run->latest_input},
                     sizeof(KnownFile));
        return file;
    }
    map_add(run->arena, &run->inputs, known->identity);
    return io_admit(run, path, known->file.size)
               ? arena_copy(run->arena, &known->file, sizeof known->file)
               : NULL;
}

static bool remembered_stamp(Tree *tree, const char *folder, Hasher *hasher) {
    const Digest *known = map_get(&memory_of(tree)->stamps, folder);
    Hasher own;
    hasher_start(&own);
    if (!known && !disk_of(tree)->stamp(disk_of(tree), folder, &own))
        return false;
    Digest stamp = known ? *known : hasher_finish(&own);
    if (!known)
        remember(tree, &memory_of(tree)->stamps, folder, &stamp, sizeof stamp);
    hasher_add(hasher, digest_span(&stamp));
    return true;
}

Tree *remembering_tree(Run *run, DiskMemory *memory) {
    RememberingTree *tree = NEW(run->arena, RememberingTree);
    *tree = (RememberingTree){{.run = run,
                               .kind = remembered_kind,
                               .link_target = link_target,
                               .list = remembered_list,
                               .read = remembered_read,
                               .stamp = remembered_stamp},
                              disk_tree(run),
                              memory};
    return &tree->tree;
}
