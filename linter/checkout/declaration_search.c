#include "checkout/declaration_search.h"

#include "base/io.h"
#include "base/path.h"
#include "checkout/source_words.h"
#include "files/disk_tree.h"
#include "files/file_names.h"

enum { MOST_ENTRIES = 300000, DEEPEST = 12 };

typedef struct {
    Tree *tree;
    Arena *arena;
    Map wanted, visited;
    Declarations found;
    size_t entries;
} Search;

static void note(Search *search, const char *name, Location where) {
    if (map_get(&search->wanted, name) && !map_get(&search->found.places, name))
        map_put(search->arena, &search->found.places, name,
                arena_copy(search->arena, &where, sizeof where));
}

static Span take_word(const char **at) {
    *at += strspn(*at, " \t(`");
    Span word = {*at, 0};
    while (is_word_character(word.start[word.length]))
        word.length++;
    *at += word.length;
    return word;
}

/* Knows the statements, and the platform's macros, that declare a name. */
static void read_line(Search *search, Location where) {
    Arena *arena = search->arena;
    const char *at = file_line(where.file, where.line).start;
    Span first = take_word(&at);
    Span second = take_word(&at);
    if (span_is(first, "typealias") && span_is(take_word(&at), "alias"))
        second = take_word(&at);
    if (!second.length || span_is(first, "allow"))
        return;
    const char *keyword = span_copy(arena, first);
    const char *name = span_copy(arena, second);
    if (starts_with(keyword, "hal_attribute") && !strstr(keyword, "service")) {
        static const char *const suffixes[] = {"", "_client", "_server"};
        for (size_t i = 0; i < COUNT_OF(suffixes); i++)
            note(search, format(arena, "hal_%s%s", name, suffixes[i]), where);
    } else if (equal(keyword, "define") || equal(keyword, "type") || equal(keyword, "attribute") ||
               equal(keyword, "typealias") ||
               (ends_with(keyword, "_prop") && !equal(keyword, "set_prop") &&
                !equal(keyword, "get_prop"))) {
        note(search, name, where);
    }
}

/* An unreadable file is no reason to lose the errors that the search is to explain. */
static void read_file(Search *search, const char *path) {
    const File *file =
        is_regular_file(path) ? io_read_file(&(Run){.arena = search->arena}, path) : NULL;
    for (uint32_t line = 1; file && line <= file_line_count(file); line++)
        read_line(search, location_at(file, line));
}

static void walk(Search *search, const char *folder, int depth) {
    static const char *const passed_over[] = {"prebuilts", "out",        "proprietary", "res",
                                              "java",      "microdroid", NULL};
    Arena *arena = search->arena;
    if (depth > DEEPEST || !map_add(arena, &search->visited, path_real(arena, folder)))
        return;
    Strings names = search->tree->list(search->tree, folder);
    EACH (name, names) {
        if (++search->entries > MOST_ENTRIES)
            return;
        const char *path = path_join(arena, folder, *name);
        if (file_name_matches("*.te", *name) || equal(*name, "attributes") ||
            ends_with(*name, "_macros"))
            read_file(search, path);
        else if (**name != '.' && table_index(passed_over, *name) < 0 &&
                 search->tree->kind(search->tree, path) == ENTRY_FOLDER)
            walk(search, path, depth + 1);
    }
}

Declarations declarations_search(const SourceFolders *all, const char *top, const Strings *names) {
    static const char *const roots[] = {"device", "vendor", "hardware", "packages/services"};
    Arena *arena = all->tree->run->arena;
    Search search = {.tree = disk_tree(run_apart(arena)), .arena = arena};
    EACH (name, *names)
        map_add(arena, &search.wanted, *name);
    EACH (folder, all->folders)
        walk(&search, folder->path, 0);
    EACH (folder, all->folders)
        if (!*folder->group->subfolder)
            walk(&search, path_folder(arena, folder->path), top ? 0 : DEEPEST - 2);
    for (size_t i = 0; top && i < COUNT_OF(roots); i++)
        walk(&search, path_join(arena, top, roots[i]), 0);
    search.found.is_whole = top && search.entries <= MOST_ENTRIES;
    return search.found;
}
