#include "make/path_commands.h"

#include "base/limits.h"
#include "base/path.h"

#include <fnmatch.h>

static int run_pwd(ShellCommand *command) {
    command_put_line(command, span_of(command->make->host.folder));
    return command->arguments.count ? COMMAND_UNKNOWN : 0;
}

static const char *without_final_slashes(Arena *arena, const char *path) {
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return arena_strndup(arena, path, length);
}

/* basename and dirname. */
static int run_part(ShellCommand *command) {
    Arena *arena = command->arena;
    bool is_base = equal(command->name, "basename");
    CommandOptions options;
    const char *given = command_options(command, "", &options) ? command_shift(command) : NULL;
    const char *suffix = is_base ? or_empty(command_shift(command)) : "";
    if (!given || command->arguments.count || !given[strspn(given, "/")])
        return COMMAND_UNKNOWN;
    const char *path = without_final_slashes(arena, given);
    Span base = span_of(path_base(path));
    const char *folder = arena_strndup(arena, path, (size_t)(base.start - path));
    base.length -= ends_with(base.start, suffix) && !span_is(base, suffix) ? strlen(suffix) : 0;
    command_put_line(
        command, is_base ? base : span_of(*folder ? without_final_slashes(arena, folder) : "."));
    return 0;
}

/* Several arguments are known only if none is a folder to list. */
static int run_ls(ShellCommand *command) {
    CommandOptions options;
    if (!command_options(command, "1d", &options) || !command->arguments.count)
        return COMMAND_UNKNOWN;
    int status = 0;
    strings_sort(&command->arguments);
    EACH (path, command->arguments) {
        EntryKind kind = ENTRY_NONE;
        if (!command_kind(command, *path, true, &kind))
            return COMMAND_UNKNOWN;
        bool is_listed = kind == ENTRY_FOLDER && !options.has['d'];
        if (is_listed && command->arguments.count > 1)
            return COMMAND_UNKNOWN;
        Strings names = is_listed ? command->make->host.list(command->make, *path) : (Strings){0};
        EACH (name, names)
            if (**name != '.')
                command_put_line(command, span_of(*name));
        if (kind && !is_listed)
            command_put_line(command, span_of(*path));
        status = kind ? status : 2;
    }
    return status;
}

/* A search through a kernel's sources would take longer than all the rest, so it stays unknown. */
enum { MOST_ENTRIES_OF_A_SEARCH = 5000, MOST_ENTRIES_OF_ALL = 50000 };

typedef struct {
    const char *name, *argument;
    bool is_negated;
} FindTest;

typedef struct {
    ShellCommand *command;
    bool follows_links;
    int least_depth, most_depth;
    LIST(FindTest) tests; /* all must hold */
    const char *layout;   /* as for -printf */
    size_t root_length;
    size_t last_entry; /* for `Make.entries_searched` */
} Search;

static bool read_tests(Search *search) {
    static const char *const tests[] = {"-name", "-iname", "-path", "-type", NULL};
    ShellCommand *command = search->command;
    for (const char *word; (word = command_shift(command));) {
        bool is_negated = equal(word, "!") || equal(word, "-not");
        word = is_negated ? or_empty(command_shift(command)) : word;
        if (equal(word, "-print") && !is_negated && !command->arguments.count)
            return true;
        const char *argument = command_shift(command);
        if (!argument || (equal(word, "-type") && !equal(argument, "f") && !equal(argument, "d")))
            return false;
        if (table_index(tests, word) >= 0)
            PUSH(command->arena, search->tests, {word, argument, is_negated});
        else if (equal(word, "-printf") && !is_negated && !command->arguments.count)
            search->layout = argument;
        else if (is_negated || !(equal(word, "-maxdepth") || equal(word, "-mindepth")) ||
                 !parse_count(argument, equal(word, "-maxdepth") ? &search->most_depth
                                                                 : &search->least_depth))
            return false;
    }
    return true;
}

static bool passes(const FindTest *test, const char *path, const char *base, EntryKind kind) {
    if (equal(test->name, "-type"))
        return kind == (*test->argument == 'f' ? ENTRY_FILE : ENTRY_FOLDER);
    return fnmatch(test->argument, equal(test->name, "-path") ? path : base,
                   equal(test->name, "-iname") ? FNM_CASEFOLD : 0) == 0;
}

static bool put_found(const Search *search, const char *path, const char *base) {
    const char *below = path + search->root_length;
    const char *const codes[][2] = {
        {"%p", path}, {"%P", below + (*below == '/')}, {"%f", base}, {"\\n", "\n"}};
    for (const char *at = search->layout; *at && make_spend(search->command->make, 1); at++) {
        size_t row = 0;
        while (row < COUNT_OF(codes) && !starts_with(at, codes[row][0]))
            row++;
        bool is_code = row < COUNT_OF(codes);
        if (!is_code && strchr("%\\", *at))
            return false;
        command_put(search->command, is_code ? span_of(codes[row][1]) : (Span){at, 1});
        at += is_code;
    }
    return true;
}

/* The real find gives the order of the disk, on which a makefile cannot count. */
static bool visit(const Search *search, const char *path, int depth) {
    ShellCommand *command = search->command;
    Make *make = command->make;
    EntryKind kind = ENTRY_NONE;
    if (++make->entries_searched > search->last_entry || depth > LIMIT_LINK_HOPS ||
        !make_spend(make, 16 * search->tests.count) ||
        !command_kind(command, path, search->follows_links || ends_with(path, "/"), &kind) ||
        (!kind && depth))
        return false;
    const char *base = path_base(without_final_slashes(command->arena, path));
    bool is_wanted = kind && depth >= search->least_depth;
    EACH (test, search->tests)
        is_wanted = is_wanted && passes(test, path, base, kind) != test->is_negated;
    if (is_wanted && !put_found(search, path, base))
        return false;
    Strings names = kind == ENTRY_FOLDER && depth < search->most_depth ? make->host.list(make, path)
                                                                       : (Strings){0};
    EACH (name, names)
        if (!visit(search,
                   format(command->arena, "%s%s%s", path, ends_with(path, "/") ? "" : "/", *name),
                   depth + 1))
            return false;
    return true;
}

static int run_find(ShellCommand *command) {
    Strings *words = &command->arguments;
    Search search = {command, .most_depth = LIMIT_NESTING, .layout = "%p\\n"};
    size_t searched = command->make->entries_searched;
    search.last_entry = searched < MOST_ENTRIES_OF_ALL ? searched + MOST_ENTRIES_OF_A_SEARCH : 0;
    search.follows_links = words->count && equal(words->items[0], "-L") && command_shift(command);
    Strings roots = {0};
    while (words->count && !strchr("-!(", *words->items[0]))
        PUSH(command->arena, roots, command_shift(command));
    if (!roots.count || !read_tests(&search))
        return COMMAND_UNKNOWN;
    int status = 0;
    EACH (root, roots) {
        search.root_length = strlen(*root);
        if (!visit(&search, *root, 0))
            return COMMAND_UNKNOWN;
        status |= command->make->host.kind(command->make, *root, true) == ENTRY_NONE;
    }
    return status;
}

const KnownCommand PATH_COMMANDS[] = {
    {"pwd", run_pwd}, {"basename", run_part}, {"dirname", run_part},
    {"ls", run_ls},   {"find", run_find},     {0},
};
