#include "input/git_change.h"

#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/process.h"
#include "input/input.h"

typedef struct {
    Tree tree;
    Tree *disk;
    const char *top;
    Map *own, *other;   /* listings of this snapshot and of the other one */
    Strings unreadable; /* submodules whose checkout is not this snapshot's */
    Map real_folders;
} GitTree;

static bool git(Run *run, const char *top, const char *const *words, Span input,
                ProcessResult *result) {
    Strings arguments = {0};
    PUSH(run->arena, arguments, "git");
    PUSH(run->arena, arguments, "-C");
    PUSH(run->arena, arguments, top);
    Strings rest = table_strings(run->arena, words);
    strings_extend(run->arena, &arguments, &rest);
    return process_run(run, &arguments, input, "git", result);
}

static bool git_must(Run *run, const char *top, const char *const *words, Span input,
                     Span *output) {
    ProcessResult result = {0};
    if (!git(run, top, words, input, &result))
        return false;
    *output = result.output;
    return result.succeeded ||
           FAIL(run, "git %s: %s", words[0], span_copy(run->arena, span_trim(result.errors)));
}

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
    return path_normalize(
        arena,
        path_join(arena, real_folder(git_tree, path_folder(arena, path), 0), path_base(path)));
}

/* The path from the repository's top, or NULL if it lies outside. */
static const char *key_of(GitTree *git_tree, const char *path) {
    const char *key = path_below(git_tree->top, real_path(git_tree, path));
    return key && !*key ? "." : key;
}

/* A submodule is somebody else's tree, and is read from the disk. */
static bool is_tracked(const GitTree *git_tree, const char *key) {
    const ListedEntry *entry = key ? map_get(git_tree->own, key) : NULL;
    entry = entry || !key ? entry : map_get(git_tree->other, key);
    return entry && !(entry->kind == ENTRY_FOLDER && entry->object);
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
    if (is_tracked(git_tree, key)) {
        const ListedEntry *entry = map_get(git_tree->own, key);
        return entry ? entry->kind : ENTRY_NONE;
    }
    path = real_path(git_tree, path);
    EntryKind kind = git_tree->disk->kind(git_tree->disk, path);
    bool has_tracked_neighbours = key && is_tracked(git_tree, path_folder(tree->run->arena, key));
    return has_tracked_neighbours && tree_followed_kind(git_tree->disk, path) == ENTRY_FILE
               ? ENTRY_NONE
               : kind;
}

static Strings git_list(Tree *tree, const char *folder) {
    GitTree *git_tree = (GitTree *)tree;
    const char *key = key_of(git_tree, folder = real_folder(git_tree, folder, 0));
    return is_tracked(git_tree, key) ? listing_children(git_tree->own, key)
                                     : git_tree->disk->list(git_tree->disk, folder);
}

/* One git process fetches a file and the policy files beside it. */
static bool fetch(GitTree *git_tree, const char *key, ListedEntry *wanted) {
    Run *run = git_tree->tree.run;
    const char *folder = path_folder(run->arena, key);
    LIST(ListedEntry *) entries = {0};
    Text request = {.arena = run->arena};
    Strings names = listing_children(git_tree->own, folder);
    EACH (name, names) {
        ListedEntry *entry = map_get(git_tree->own, path_join(run->arena, folder, *name));
        if (entry == wanted ||
            (entry->kind == ENTRY_FILE && !entry->content && ends_with(*name, ".te"))) {
            PUSH(run->arena, entries, entry);
            text_printf(&request, "%s\n", entry->object);
        }
    }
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
    if (!entry)
        return git_tree->disk->link_target(git_tree->disk, path);
    return entry->content || fetch(git_tree, key, entry) ? entry->content : "";
}

static bool matches_disk(Run *run, const File *file) {
    const File *on_disk = io_read_file(&(Run){.arena = run->arena}, file->path);
    return on_disk && on_disk->size == file->size &&
           memcmp(on_disk->data, file->data, file->size) == 0;
}

static File *git_read(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    Run *run = tree->run;
    const char *target = real_path(git_tree, followed(tree, path));
    const char *key = key_of(git_tree, target);
    EACH (submodule, git_tree->unreadable) {
        if (key && path_below(*submodule, key)) {
            run_set_error(run, (Location){0}, "the change moves the submodule %s", *submodule);
            return NULL;
        }
    }
    File *file = NULL;
    if (!is_tracked(git_tree, key)) {
        file = io_read_file(run, target);
    } else {
        ListedEntry *entry = map_get(git_tree->own, key);
        if (!entry || entry->kind != ENTRY_FILE)
            run_set_error(run, (Location){0}, "%s: no such file in what is being committed", path);
        else if ((entry->content || fetch(git_tree, key, entry)) &&
                 io_admit(run, path, entry->size))
            file = file_new(run->arena, path, entry->content, entry->size);
    }
    if (file) {
        bool is_same_file = file->is_on_disk && equal(path_real(run->arena, path), target);
        file->path = path;
        file->is_on_disk = is_same_file || matches_disk(run, file);
    }
    return file;
}

static const char *git_openable(Tree *tree, const char *path) {
    GitTree *git_tree = (GitTree *)tree;
    if (!is_tracked(git_tree, key_of(git_tree, followed(tree, path))))
        return path;
    const File *file = git_read(tree, path);
    return file && !file->is_on_disk ? io_memory_file(tree->run, file_span(file)) : path;
}

static EntryKind kind_of_mode(Span mode) {
    if (span_is(mode, "160000"))
        return ENTRY_FOLDER; /* a submodule */
    return span_is(mode, "120000") ? ENTRY_LINK : ENTRY_FILE;
}

/* Both commands print "MODE ... \tPATH"; the object's name is the second or the third word. */
static bool read_listing(Run *run, const char *top, const char *revision, Map *listing) {
    Span output;
    const char *const *words =
        revision ? (const char *[]){"ls-tree", "-r", "-z", "--full-tree", revision, NULL}
                 : (const char *[]){"ls-files", "-s", "-z", "--full-name", "--", ":/", NULL};
    if (!git_must(run, top, words, span_of(""), &output))
        return false;
    for (const char *record = output.start; record < output.start + output.length;
         record += strlen(record) + 1) {
        const char *tab = strchr(record, '\t');
        if (!tab)
            continue;
        Span rest = {record, (size_t)(tab - record)};
        Span fields[3];
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            span_next_word(&rest, &fields[i]);
        if (!revision && !span_is(fields[2], "0"))
            return FAIL(run, "%s: resolve the merge conflict first", tab + 1);
        listing_add(run->arena, listing, tab + 1, kind_of_mode(fields[0]))->object =
            span_copy(run->arena, fields[revision ? 2 : 1]);
    }
    return true;
}

/* NULL, with no error, if there is no such commit. */
static const char *find_commit(Run *run, const char *top, const char *name) {
    ProcessResult result = {0};
    const char *words[] = {"rev-parse",
                           "--verify",
                           "--quiet",
                           "--end-of-options",
                           format(run->arena, "%s^{commit}", name),
                           NULL};
    if (!git(run, top, words, span_of(""), &result) || !result.succeeded)
        return NULL;
    return span_copy(run->arena, span_trim(result.output));
}

static void add_differences(Arena *arena, const Map *from, const Map *to, Strings *paths) {
    for (size_t i = 0; i < from->capacity; i++) {
        const ListedEntry *entry = from->slots[i].value;
        if (!entry || !entry->object)
            continue;
        const ListedEntry *twin = map_get(to, from->slots[i].key);
        if (!twin || !equal(entry->object, or_empty(twin->object)))
            PUSH(arena, *paths, from->slots[i].key);
    }
}

static Tree *new_tree(Run *run, const char *top, Map *own, Map *other) {
    GitTree *git_tree = NEW(run->arena, GitTree);
    *git_tree =
        (GitTree){.tree = {run, git_kind, git_link_target, git_list, git_read, git_openable},
                  .disk = disk_tree(run),
                  .top = top,
                  .own = own,
                  .other = other};
    return &git_tree->tree;
}

Tree *git_tree_for(Run *run, const Tree *tree) {
    const GitTree *original = (const GitTree *)tree;
    Tree *copy = new_tree(run, original->top, original->own, original->other);
    ((GitTree *)copy)->unreadable = original->unreadable;
    return copy;
}

/* A policy file that is a link changes with its target, whatever that is called. */
static void add_changed_links(GitChange *change) {
    GitTree *after = (GitTree *)change->after;
    Arena *arena = after->tree.run->arena;
    for (size_t i = 0; i < after->own->capacity; i++) {
        const MapSlot *slot = &after->own->slots[i];
        if (!slot->value || ((const ListedEntry *)slot->value)->kind != ENTRY_LINK ||
            !is_policy_file_name(slot->key))
            continue;
        const char *target =
            key_of(after, followed(change->after, path_join(arena, after->top, slot->key)));
        if (target && strings_contain(&change->changed_paths, target))
            PUSH(arena, change->changed_paths, slot->key);
    }
}

/* In a hook git may set GIT_DIR alone, and would then take any working directory for the top. */
static const char *find_top(Run *run) {
    const char *top =
        getenv("GIT_DIR") && !getenv("GIT_WORK_TREE") ? path_find_above(run->arena, ".git") : NULL;
    Span output;
    if (!top && git_must(run, ".", (const char *[]){"rev-parse", "--show-toplevel", NULL},
                         span_of(""), &output))
        top = arena_strndup(run->arena, output.start, output.length - (output.length > 0));
    return top ? path_real(run->arena, top) : NULL;
}

static bool is_shallow(Run *run, const char *top) {
    Span output;
    return git_must(run, top, (const char *[]){"rev-parse", "--is-shallow-repository", NULL},
                    span_of(""), &output) &&
           span_starts_with(output, "true");
}

bool git_change_open(Run *run, const char *commit, GitChange *change) {
    const char *top = find_top(run);
    if (!top)
        return false;
    const char *revision = commit ? find_commit(run, top, commit) : NULL;
    if (commit && !revision)
        return FAIL(run, "--commit: git knows no commit '%s'", commit);
    const char *parent =
        find_commit(run, top, revision ? format(run->arena, "%s^", revision) : "HEAD");
    if (revision && !parent && is_shallow(run, top))
        return FAIL(run,
                    "--commit: this shallow clone lacks the parent of %s; fetch one commit deeper",
                    commit);
    Map *after = NEW(run->arena, Map);
    Map *before = NEW(run->arena, Map);
    if (!read_listing(run, top, revision, after) ||
        (parent && !read_listing(run, top, parent, before)))
        return false;
    *change = (GitChange){.after = new_tree(run, top, after, before),
                          .before = new_tree(run, top, before, after)};
    add_differences(run->arena, after, before, &change->changed_paths);
    add_differences(run->arena, before, after, &change->changed_paths);
    EACH (path, change->changed_paths) {
        const ListedEntry *entry = map_get(after, *path);
        if (!entry)
            PUSH(run->arena, change->removed_files, path_join(run->arena, top, *path));
        else if (entry->kind == ENTRY_FOLDER && entry->object)
            PUSH(run->arena, ((GitTree *)change->before)->unreadable, *path);
    }
    add_changed_links(change);
    return !run->error;
}
