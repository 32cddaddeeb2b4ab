#include "files/git_tree.h"

#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "files/file_kind.h"
#include "files/file_names.h"
#include "files/git.h"
#include "files/git_blob.h"

static EntryKind git_kind(Tree *tree, const char *path);
static const char *git_link_target(Tree *tree, const char *path);

/* As `path_real`, but a link that git tracks leads where the snapshot says. */
static const char *real_folder(GitTree *git_tree, const char *folder, int hops) {
    Tree *tree = &git_tree->tree;
    Arena *arena = tree->run->arena;
    if (equal(folder, ".") || equal(folder, "/") || hops > LIMIT_LINK_HOPS)
        return path_real(arena, folder);
    const char *real = map_get(&git_tree->real_folders, folder);
    if (real)
        return real;
    const char *parent = real_folder(git_tree, path_folder(arena, folder), hops);
    real = path_normalize(arena, path_join(arena, parent, path_base(folder)));
    if (git_kind(tree, real) == ENTRY_LINK)
        real =
            real_folder(git_tree, path_join(arena, parent, git_link_target(tree, real)), hops + 1);
    map_put(arena, &git_tree->real_folders, folder, real);
    return real;
}

static const char *real_path(GitTree *git_tree, const char *path) {
    Arena *arena = git_tree->tree.run->arena;
    const char *name = path_base(path);
    const char *joined = path_join(arena, real_folder(git_tree, path_folder(arena, path), 0), name);
    return *name == '.' ? path_normalize(arena, joined) : joined;
}

/* The path from the repository's top, or NULL if it lies outside. Only a folder that is listed is
 * taken for the top of another worktree, as asking that of each file is slow. */
static const char *key_in(GitTree *git_tree, const char *path, bool is_folder) {
    path = real_path(git_tree, path);
    const char *top =
        worktree_top_of(&git_tree->worktrees, is_folder || equal(path, git_tree->top)
                                                  ? path
                                                  : path_folder(git_tree->tree.run->arena, path));
    const char *key = top ? path_below(top, path) : NULL;
    return key && !*key ? "." : key;
}

static const char *key_of(GitTree *git_tree, const char *path) {
    return key_in(git_tree, path, false);
}

/* A submodule is somebody else's tree, and is read from the disk. */
static bool is_tracked(const GitTree *git_tree, const char *key) {
    if (!key)
        return false;
    const ListedEntry *entry = map_get(git_tree->own, key);
    if (!entry)
        entry = map_get(git_tree->other, key);
    return entry && !is_submodule(entry);
}

static void note_disk_answer(GitTree *git_tree, const char *path, const char *answer) {
    text_append(&git_tree->disk_answers, path, strlen(path) + 1);
    text_append(&git_tree->disk_answers, answer, strlen(answer) + 1);
}

static const char *followed(Tree *tree, const char *path) {
    Arena *arena = tree->run->arena;
    for (int hops = 0; hops < LIMIT_LINK_HOPS && git_kind(tree, path) == ENTRY_LINK; hops++)
        path = path_join(arena, path_folder(arena, path), git_link_target(tree, path));
    return path;
}

/* A file that git does not track is not part of the commit, if its neighbours are. An untracked
 * folder is somebody else's tree. */
static EntryKind git_kind(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    const char *key = key_of(git_tree, path);
    if (key)
        map_add(tree->run->arena, &git_tree->looked_up, key);
    if (is_tracked(git_tree, key)) {
        const ListedEntry *entry = map_get(git_tree->own, key);
        return entry ? entry->kind : ENTRY_NONE;
    }
    path = real_path(git_tree, path);
    EntryKind kind = git_tree->disk->kind(git_tree->disk, path);
    bool has_tracked_neighbours = key && is_tracked(git_tree, path_folder(tree->run->arena, key));
    if (has_tracked_neighbours && tree_followed_kind(git_tree->disk, path) == ENTRY_FILE)
        kind = ENTRY_NONE;
    if (kind != ENTRY_NONE)
        note_disk_answer(git_tree, path, (char[]){(char)kind, '\0'});
    return kind;
}

static Strings git_list(Tree *tree, const char *folder) {
    GitTree *git_tree = (GitTree *)tree;
    const char *key = key_in(git_tree, folder = real_folder(git_tree, folder, 0), true);
    if (key)
        map_add(tree->run->arena, &git_tree->listed, key);
    if (is_tracked(git_tree, key))
        return listing_children(git_tree->own, key);
    Strings names = git_tree->disk->list(git_tree->disk, folder);
    EACH (name, names)
        note_disk_answer(git_tree, *name, "");
    return names;
}

typedef LIST(ListedEntry *) ListedEntries;

static bool is_likely_read(const char *key, const ListedEntry *entry) {
    static const char *const endings[] = {".mk", ".bp", ".prop", ".rc", ".sysprop", ".yaml"};
    bool is_likely = is_policy_source_name(path_base(key));
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        is_likely |= ends_with(key, endings[i]);
    return is_likely && entry->kind == ENTRY_FILE && !entry->content;
}

/* Starting git costs more than many small files do. So one process fetches all that a run is likely
 * to read; in a large repository, all of that in the wanted file's folder. */
static ListedEntries entries_to_fetch(GitTree *git_tree, const char *key, ListedEntry *wanted) {
    enum { MOST_AT_ONCE = 1000 };
    Arena *arena = git_tree->tree.run->arena;
    const Map *own = git_tree->own;
    ListedEntries entries = {0};
    PUSH(arena, entries, wanted);
    for (size_t i = 0; i < own->capacity && entries.count <= MOST_AT_ONCE; i++)
        if (own->slots[i].value && own->slots[i].value != wanted &&
            is_likely_read(own->slots[i].key, own->slots[i].value))
            PUSH(arena, entries, own->slots[i].value);
    if (entries.count <= MOST_AT_ONCE)
        return entries;
    entries.count = 1;
    const char *folder = path_folder(arena, key);
    Strings names = listing_children(own, folder);
    bool is_policy_folder = ends_with(key, ".cil") || strings_contain(&names, "domain.te");
    EACH (name, names) {
        ListedEntry *entry = map_get(own, path_join(arena, folder, *name));
        if (entry != wanted && entry->kind == ENTRY_FILE && !entry->content &&
            (is_likely_read(*name, entry) || is_policy_folder))
            PUSH(arena, entries, entry);
    }
    return entries;
}

static bool fetch(GitTree *git_tree, const char *key, ListedEntry *wanted) {
    Run *run = git_tree->tree.run;
    ListedEntries entries = entries_to_fetch(git_tree, key, wanted);
    Text request = {.arena = run->arena};
    EACH (entry, entries)
        text_printf(&request, "%s\n", (*entry)->object);
    Span rest;
    if (!git_must(run, git_tree->top, (const char *[]){"cat-file", "--batch=%(objectsize)", NULL},
                  span_of(text_string(&request)), &rest))
        return false;
    EACH (entry, entries) {
        Span header = span_of("");
        int size = 0;
        if (!span_next_line(&rest, &header) || !parse_count(span_copy(run->arena, header), &size) ||
            (size_t)size >= rest.length)
            return FAIL(run, "%s: git cannot give its content", key);
        (*entry)->size = (size_t)size;
        (*entry)->content = arena_strndup(run->arena, rest.start, (size_t)size);
        rest = (Span){rest.start + size + 1, rest.length - (size_t)size - 1};
    }
    return true;
}

static const char *git_link_target(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    const char *key = key_of(git_tree, path);
    ListedEntry *entry = key ? map_get(git_tree->own, key) : NULL;
    if (entry)
        return entry->content || fetch(git_tree, key, entry) ? entry->content : "";
    const char *target = git_tree->disk->link_target(git_tree->disk, path);
    note_disk_answer(git_tree, path, target);
    return target;
}

/* Most files are on the disk just as git has them, and then git need not be started. */
static File *read_tracked(GitTree *git_tree, const char *key, ListedEntry *entry,
                          const char *path) {
    Run *run = git_tree->tree.run;
    File *on_disk = is_regular_file(path) ? io_read_file(&(Run){.arena = run->arena}, path) : NULL;
    if (on_disk && git_blob_is(file_span(on_disk), entry->object))
        return io_admit(run, path, on_disk->size) ? on_disk : NULL;
    if ((!entry->content && !fetch(git_tree, key, entry)) || !io_admit(run, path, entry->size))
        return NULL;
    return file_new(run->arena, path, entry->content, entry->size);
}

static bool matches_disk(Run *run, const File *file) {
    const File *on_disk = io_read_file(&(Run){.arena = run->arena}, file->path);
    return on_disk && span_equal(file_span(on_disk), file_span(file));
}

/* Whether the disk, too, takes `path` to `target`. Each folder is resolved once. */
static bool leads_on_disk(GitTree *git_tree, const char *path, const char *target) {
    Arena *arena = git_tree->tree.run->arena;
    const char *folder = path_folder(arena, path);
    if (!map_get(&git_tree->disk_folders, folder))
        map_put(arena, &git_tree->disk_folders, folder, path_real(arena, folder));
    return equal(path_join(arena, map_get(&git_tree->disk_folders, folder), path_base(path)),
                 target);
}

static File *read_target(GitTree *git_tree, const char *path, const char *target, const char *key) {
    Run *run = git_tree->tree.run;
    if (is_tracked(git_tree, key)) {
        ListedEntry *entry = map_get(git_tree->own, key);
        if (entry && entry->kind == ENTRY_FILE)
            return file_note_conflict(run, read_tracked(git_tree, key, entry, path));
        run_set_error(run, (Location){0}, "%s: no such file in what is being committed", path);
        return NULL;
    }
    note_disk_answer(git_tree, target, "");
    File *file = git_tree->disk->read(git_tree->disk, target);
    if (file) {
        PUSH(run->arena, git_tree->disk_files, file);
        bool is_same_file = file->is_on_disk && leads_on_disk(git_tree, path, target);
        file->path = path;
        file->is_on_disk = is_same_file || matches_disk(run, file);
    }
    return file_note_conflict(run, file);
}

static File *git_skim(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    const char *target = real_path(git_tree, followed(tree, path));
    return read_target(git_tree, path, target, key_of(git_tree, target));
}

static File *git_read(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    Run *run = tree->run;
    const char *target = real_path(git_tree, followed(tree, path));
    const char *key = key_of(git_tree, target);
    if (map_add(run->arena, &git_tree->read, key ? key : target))
        PUSH(run->arena, git_tree->read_in_order, key ? key : target);
    EACH (submodule, git_tree->unreadable) {
        if (key && path_below(*submodule, key)) {
            run_set_error(run, (Location){0}, "the change moves the submodule %s", *submodule);
            return NULL;
        }
    }
    if (key && git_tree->stops_at && strings_contain(git_tree->stops_at, key)) {
        run_set_error(run, (Location){0}, "%s has changed", path);
        return NULL;
    }
    return read_target(git_tree, path, target, key);
}

static const char *git_openable(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    if (!is_tracked(git_tree, key_of(git_tree, followed(tree, path)))) {
        git_tree->has_unseen_reads = true;
        return path;
    }
    const File *file = git_read(tree, path);
    return file && !file->is_on_disk ? io_memory_file(tree->run, file_span(file)) : path;
}

static bool git_stamp(Tree *tree, const char *folder, Hasher *hasher) {
    GitTree *git_tree = (GitTree *)tree;
    Arena *arena = tree->run->arena;
    const char *real = real_folder(git_tree, folder, 0);
    const char *key = key_in(git_tree, real, true);
    if (!is_tracked(git_tree, key)) {
        if (key || !git_tree->disk->stamp(git_tree->disk, real, hasher))
            return false;
        Hasher so_far = *hasher;
        Digest answer = hasher_finish(&so_far);
        text_append(&git_tree->disk_answers, (const char *)answer.bytes, sizeof answer.bytes);
        return true;
    }
    Strings names = git_list(tree, folder);
    EACH (name, names) {
        const char *path = path_join(arena, key, *name);
        const ListedEntry *entry = map_get(git_tree->own, path);
        if (entry->kind == ENTRY_LINK ||
            (git_tree->stops_at && strings_contain(git_tree->stops_at, path)))
            return false;
        if (map_add(arena, &git_tree->read, path))
            PUSH(arena, git_tree->read_in_order, path);
        hasher_add(hasher, span_of(*name));
        hasher_add(hasher, span_of(or_empty(entry->object)));
    }
    return true;
}

Tree *git_tree_new(Run *run, const char *top, Map *own, Map *other, DiskMemory *memory) {
    GitTree *git_tree = NEW(run->arena, GitTree);
    *git_tree = (GitTree){.tree = {run, git_kind, git_link_target, git_list, git_read, git_openable,
                                   git_stamp, git_skim},
                          .disk = remembering_tree(run, memory),
                          .memory = memory,
                          .top = top,
                          .worktrees = {.arena = run->arena, .top = top},
                          .disk_answers.arena = run->arena,
                          .own = own,
                          .other = other};
    return &git_tree->tree;
}

Tree *git_tree_for(Run *run, const Tree *tree) {
    const GitTree *original = (const GitTree *)tree;
    Tree *copy = git_tree_new(run, original->top, original->own, original->other, original->memory);
    ((GitTree *)copy)->unreadable = original->unreadable;
    return copy;
}

const char *git_tree_target(GitTree *git_tree, const char *key) {
    return key_of(git_tree, followed(&git_tree->tree,
                                     path_join(git_tree->tree.run->arena, git_tree->top, key)));
}

static bool differs(const GitTree *git_tree, const char *key) {
    const ListedEntry *own = key ? map_get(git_tree->own, key) : NULL;
    const ListedEntry *other = key ? map_get(git_tree->other, key) : NULL;
    return own && other ? !equal(or_empty(own->object), or_empty(other->object)) : own != other;
}

bool git_tree_has_changed(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    return differs(git_tree, key_of(git_tree, path)) ||
           differs(git_tree, key_of(git_tree, followed(tree, path)));
}

bool git_tree_has_read(const Tree *tree, const char *key) {
    const GitTree *git_tree = (const GitTree *)tree;
    const ListedEntry *entry = map_get(git_tree->own, key);
    if (entry && is_submodule(entry))
        EACH (path, git_tree->read_in_order)
            if (path_below(key, *path))
                return true;
    return map_get(&git_tree->read, key);
}

bool git_tree_has_looked_for(const Tree *tree, const char *key) {
    const GitTree *git_tree = (const GitTree *)tree;
    const ListedEntry *own = map_get(git_tree->own, key);
    const ListedEntry *other = map_get(git_tree->other, key);
    if (own && other && own->kind == ENTRY_FILE && other->kind == ENTRY_FILE)
        return false;
    /* The folders that come or go with the file count too. */
    while (!equal(key, ".") && differs(git_tree, key)) {
        const char *folder = path_folder(tree->run->arena, key);
        if (map_get(&git_tree->looked_up, key) || map_get(&git_tree->listed, folder))
            return true;
        key = folder;
    }
    return false;
}

bool git_trees_read_the_same(const Tree *first, const Tree *second) {
    Arena *arena = first->run->arena;
    return equal(join(arena, &((const GitTree *)first)->read_in_order, "\n"),
                 join(arena, &((const GitTree *)second)->read_in_order, "\n"));
}

Digest git_tree_digest(const Tree *tree) {
    const Map *own = ((const GitTree *)tree)->own;
    Hasher hasher;
    hasher_start(&hasher);
    for (size_t i = 0; i < own->capacity; i++) {
        const ListedEntry *entry = own->slots[i].value;
        if (!entry || !entry->object)
            continue;
        hasher_add(&hasher, span_of(own->slots[i].key));
        hasher_add(&hasher, (Span){(const char *)&entry->kind, sizeof entry->kind});
        hasher_add(&hasher, span_of(entry->object));
    }
    return hasher_finish(&hasher);
}

Digest git_tree_disk_digest(const Tree *tree) {
    const GitTree *git_tree = (const GitTree *)tree;
    Hasher hasher;
    hasher_start(&hasher);
    hasher_add(&hasher,
               (Span){text_string(&git_tree->disk_answers), git_tree->disk_answers.length});
    EACH (file, git_tree->disk_files)
        hasher_add(&hasher, file_span(*file));
    return hasher_finish(&hasher);
}
