#include "files/git_change.h"

#include "base/path.h"
#include "files/file_names.h"
#include "files/git.h"
#include "files/git_tree.h"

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
                 : (const char *[]){"ls-files", "-s", "-z", "--full-name", NULL};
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

static void add_differences(Arena *arena, const Map *from, const Map *to, Strings *paths,
                            Map *seen) {
    for (size_t i = 0; i < from->capacity; i++) {
        const ListedEntry *entry = from->slots[i].value;
        if (!entry || !entry->object)
            continue;
        const ListedEntry *twin = map_get(to, from->slots[i].key);
        if ((!twin || !equal(entry->object, or_empty(twin->object))) &&
            map_add(arena, seen, from->slots[i].key))
            PUSH(arena, *paths, from->slots[i].key);
    }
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
        const char *target = git_tree_target(after, slot->key);
        if (target && strings_contain(&change->changed_paths, target) &&
            !strings_contain(&change->changed_paths, slot->key))
            PUSH(arena, change->changed_paths, slot->key);
    }
}

/* In a hook git may set GIT_DIR alone, or GIT_WORK_TREE to ".". It would then take any working
 * directory for the top. */
static const char *find_top(Run *run) {
    const char *stated = getenv("GIT_WORK_TREE");
    bool is_misled = stated ? equal(stated, ".") : getenv("GIT_DIR") != NULL;
    const char *top = is_misled ? path_find_above(run->arena, ".git") : NULL;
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

/* A NULL `after` is the index, and a NULL `before` an empty tree. */
typedef struct {
    const char *before, *after;
} Ends;

static const char *require_commit(Run *run, const char *top, const char *name) {
    const char *commit = find_commit(run, top, *name ? name : "HEAD");
    if (!commit && !run->error)
        run_set_error(run, (Location){0}, "--commit: git knows no commit '%s'%s", name,
                      is_shallow(run, top) ? "; this clone is shallow, so fetch more of it" : "");
    return commit;
}

static Ends ends_of_commit(Run *run, const char *top, const char *name) {
    Ends ends = {.after = require_commit(run, top, name)};
    if (ends.after &&
        !(ends.before = find_commit(run, top, format(run->arena, "%s^", ends.after))) &&
        is_shallow(run, top))
        run_set_error(
            run, (Location){0},
            "--commit: this shallow clone lacks the parent of %s; fetch one commit deeper", name);
    return ends;
}

/* As in a pull request, what A has gained since B left it plays no part. */
static Ends ends_of_range(Run *run, const char *top, const char *range, const char *dots) {
    enum { SHORTEST_OBJECT_NAME = 40 };
    const char *first = arena_strndup(run->arena, range, (size_t)(dots - range));
    Ends ends = {.after = require_commit(run, top, dots + (dots[2] == '.' ? 3 : 2))};
    /* git's hooks and CI services write zeros where there is no earlier commit. */
    if (!ends.after || (strlen(first) >= SHORTEST_OBJECT_NAME && !first[strspn(first, "0")]))
        return ends;
    const char *base = require_commit(run, top, first);
    ProcessResult result = {0};
    if (!base || !git(run, top, (const char *[]){"merge-base", base, ends.after, NULL}, span_of(""),
                      &result))
        return ends;
    ends.before = span_copy(run->arena, span_trim(result.output));
    if (!result.succeeded)
        run_set_error(run, (Location){0}, "--commit %s: the two have no commit in common%s", range,
                      is_shallow(run, top) ? " in this shallow clone; fetch more of it" : "");
    else if (equal(ends.before, ends.after) && !equal(base, ends.after))
        run_set_error(run, (Location){0},
                      "--commit %s: the range holds no commit; the older end comes first", range);
    return ends;
}

static Ends find_ends(Run *run, const char *top, const char *commit) {
    if (!commit)
        return (Ends){.before = find_commit(run, top, "HEAD")};
    const char *dots = strstr(commit, "..");
    return dots ? ends_of_range(run, top, commit, dots) : ends_of_commit(run, top, commit);
}

bool git_change_open(Run *run, const char *commit, GitChange *change) {
    const char *top = find_top(run);
    Ends ends = top ? find_ends(run, top, commit) : (Ends){0};
    if (!top || run->error)
        return false;
    Map *after = NEW(run->arena, Map);
    Map *before = NEW(run->arena, Map);
    if (!read_listing(run, top, ends.after, after) ||
        (ends.before && !read_listing(run, top, ends.before, before)))
        return false;
    DiskMemory *memory = NEW(run->arena, DiskMemory);
    *change =
        (GitChange){.after = git_tree_new(run, top, after, before, memory),
                    .before = git_tree_new(run, top, before, after, memory),
                    .revision = ends.after,
                    .has_parent = ends.before != NULL,
                    .is_empty_range = ends.before && equal(ends.before, or_empty(ends.after))};
    Map seen = {0};
    add_differences(run->arena, after, before, &change->changed_paths, &seen);
    add_differences(run->arena, before, after, &change->changed_paths, &seen);
    EACH (path, change->changed_paths) {
        const ListedEntry *entry = map_get(after, *path);
        if (entry && is_submodule(entry))
            PUSH(run->arena, ((GitTree *)change->before)->unreadable, *path);
    }
    add_changed_links(change);
    return !run->error;
}

const char *git_change_include_lines(const GitChange *change) {
    const GitTree *after = (const GitTree *)change->after;
    static const char pattern[] =
        "include *\\(|^[[:space:]]*([-s]?include|import) |inherit-product";
    const char *words[] = {
        "grep", "--no-color", "-h",    "-I",
        "-E",   "-e",         pattern, change->revision ? change->revision : "--cached",
        "--",   NULL};
    ProcessResult result = {0};
    return git(&(Run){.arena = after->tree.run->arena}, after->top, words, span_of(""), &result)
               ? result.output.start
               : "";
}
