#include "makefiles/checkout_top.h"

#include "base/limits.h"
#include "base/path.h"

#include <fnmatch.h>

#define PLATFORM "system/sepolicy"

bool top_find(Tree *tree, Top *top) {
    Run *run = tree->run;
    const char *here = path_real(run->arena, ".");
    const char *stated = getenv("ANDROID_BUILD_TOP");
    const char *path = *or_empty(stated) ? stated : path_find_above(run->arena, PLATFORM);
    if (!path)
        return FAIL(run, "no Android checkout here: no folder above this one holds " PLATFORM
                         "; work inside the checkout, or set $ANDROID_BUILD_TOP");
    if (tree_followed_kind(tree, path_join(run->arena, path, PLATFORM)) != ENTRY_FOLDER)
        return FAIL(run, "$ANDROID_BUILD_TOP is %s, which does not hold " PLATFORM, path);
    const char *real = path_real(run->arena, path);
    *top = (Top){tree, path_below(real, here) ? path_relative(run->arena, here, real) : real, real,
                 here};
    return true;
}

const char *top_path_of(const Top *top, const char *name) {
    Arena *arena = top->tree->run->arena;
    const char *absolute = path_normalize(arena, path_join(arena, top->real_path, name));
    return top->path[0] == '/' ? absolute
                               : path_relative(arena, top->real_working_directory, absolute);
}

/* A CI job may have its repository elsewhere, with a link to it in the device's place. */
static const char *name_through_link(const Top *top, const char *absolute) {
    Arena *arena = top->tree->run->arena;
    Strings folders = top_glob(top, "device/*/*");
    EACH (folder, folders) {
        const char *rest =
            path_below(path_real(arena, path_join(arena, top->real_path, *folder)), absolute);
        if (rest)
            return *rest ? path_join(arena, *folder, rest) : *folder;
    }
    return NULL;
}

const char *top_name_of(const Top *top, const char *path) {
    Arena *arena = top->tree->run->arena;
    const char *absolute =
        path_normalize(arena, path_join(arena, top->real_working_directory, path));
    const char *name = path_below(top->real_path, absolute);
    name = name ? name : path_below(top->real_path, path_real(arena, path));
    name = name ? name : name_through_link(top, absolute);
    return name && !*name ? "." : name;
}

static bool is_inside(Arena *arena, const char *name) {
    return name[0] != '/' && !path_below("..", path_normalize(arena, name));
}

EntryKind top_kind(const Top *top, const char *name) {
    return is_inside(top->tree->run->arena, name)
               ? tree_followed_kind(top->tree, top_path_of(top, name))
               : ENTRY_NONE;
}

static Strings list(const Top *top, const char *folder) {
    return top_kind(top, folder) == ENTRY_FOLDER
               ? top->tree->list(top->tree, top_path_of(top, folder))
               : (Strings){0};
}

/* Unlike `path_join`, this keeps the spelling, as make does. */
static const char *extend(Arena *arena, const char *folder, const char *name) {
    return *folder ? format(arena, "%s/%s", folder, name) : name;
}

Strings top_glob(const Top *top, const char *pattern) {
    Arena *arena = top->tree->run->arena;
    Strings found = {0};
    if (!is_inside(arena, pattern))
        return found;
    PUSH(arena, found, "");
    size_t most_memory = arena->total + LIMIT_MAKE_MEMORY;
    Strings parts = split(arena, pattern, '/');
    EACH (part, parts) {
        Strings next = {0};
        bool is_plain = !strpbrk(*part, "*?[");
        EACH (folder, found) {
            /* Links and ".." can multiply the paths without end. The evaluation then stops too. */
            if (arena->total > most_memory)
                return (Strings){0};
            Strings names = is_plain ? (Strings){0} : list(top, **folder ? *folder : ".");
            if (is_plain)
                PUSH(arena, next, extend(arena, *folder, *part));
            EACH (name, names)
                if (fnmatch(*part, *name, FNM_PERIOD) == 0)
                    PUSH(arena, next, extend(arena, *folder, *name));
        }
        found = next;
    }
    Strings existing = {0};
    EACH (name, found) {
        if (arena->total > most_memory)
            break;
        EntryKind kind = top_kind(top, *name);
        if (ends_with(pattern, "/") ? kind == ENTRY_FOLDER : kind != ENTRY_NONE)
            PUSH(arena, existing, ends_with(pattern, "/") ? extend(arena, *name, "") : *name);
    }
    return existing;
}

/* Asking for the kind of every file is what would take the time in a large tree. */
static bool is_surely_a_file(const char *name) {
    static const char *const endings[] = {
        ".c",   ".cc",  ".cpp",  ".h",     ".java", ".kt",  ".rs",   ".py",      ".te", ".xml",
        ".png", ".so",  ".json", ".mk",    ".bp",   ".rc",  ".md",   ".txt",     ".sh", ".go",
        ".js",  ".hpp", ".aidl", ".proto", ".pem",  ".pk8", ".conf", "_contexts"};
    const char *ending = strrchr(name, '.') ? strrchr(name, '.') : strrchr(name, '_');
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (equal(ending, endings[i]))
            return true;
    return false;
}

static void walk(Tree *tree, const char *root, const char *below, const char *pattern,
                 Strings *found) {
    Arena *arena = tree->run->arena;
    const char *folder = *below ? path_join(arena, root, below) : root;
    Strings names = tree->list(tree, folder);
    EACH (name, names) {
        if (**name != '.' && !is_surely_a_file(*name) &&
            tree->kind(tree, path_join(arena, folder, *name)) == ENTRY_FOLDER)
            walk(tree, root, extend(arena, below, *name), pattern, found);
        else if (fnmatch(pattern, *name, FNM_PERIOD) == 0)
            PUSH(arena, *found, extend(arena, below, *name));
    }
}

Strings top_find_files(const Top *top, const char *folder, const char *pattern) {
    Strings found = {0};
    if (top_kind(top, folder) == ENTRY_FOLDER)
        walk(top->tree, top_path_of(top, folder), "", pattern, &found);
    return found;
}

File *top_read(const Top *top, const char *name) {
    return top_kind(top, name) == ENTRY_FILE ? top->tree->read(top->tree, top_path_of(top, name))
                                             : NULL;
}

bool is_platform_name(const char *name) {
    static const char *const folders[] = {"art",         "bionic",    "bootable",   "build",
                                          "development", "external",  "frameworks", "libcore",
                                          "packages",    "prebuilts", "system"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (path_below(folders[i], name))
            return true;
    return false;
}
