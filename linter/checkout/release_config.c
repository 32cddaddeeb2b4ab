#include "checkout/release_config.h"

#include "base/limits.h"
#include "base/path.h"
#include "checkout/source_words.h"

typedef struct {
    Tree *tree;
    Arena *arena;
    Strings roots;
    Map applied;
    Board *board;
} Reader;

static const File *read_if_there(Reader *reader, const char *root, const char *name) {
    const char *path = path_join(reader->arena, root, name);
    return tree_followed_kind(reader->tree, path) == ENTRY_FILE
               ? reader->tree->read(reader->tree, path)
               : NULL;
}

/* The string or the word at `at`. */
static const char *value_at(Arena *arena, const char *at) {
    at += strspn(at, ": \t\n,(");
    return *at == '"' ? arena_strndup(arena, at + 1, strcspn(at + 1, "\"\n"))
                      : arena_strndup(arena, at, strcspn(at, " \t\r\n,)}"));
}

/* As make sees it, a false flag is empty. */
static void set_flag(Reader *reader, const char *name, const char *value, Location where) {
    bool is_false = equal(value, "false") || equal(value, "False");
    if (starts_with(name, "RELEASE_"))
        board_set(reader->arena, reader->board, name,
                  is_false               ? ""
                  : equal(value, "True") ? "true"
                                         : value,
                  where);
}

/* From Android 15: one file for each flag, named after it. */
static void read_textprotos(Reader *reader, const char *folder) {
    Strings names = reader->tree->list(reader->tree, folder);
    EACH (name, names) {
        const File *file =
            ends_with(*name, ".textproto") ? read_if_there(reader, folder, *name) : NULL;
        if (!file)
            continue;
        const char *field = next_word(file, file->data, "bool_value");
        field = field ? field : next_word(file, file->data, "string_value");
        set_flag(reader, arena_strndup(reader->arena, *name, strcspn(*name, ".")),
                 field ? value_at(reader->arena, field + strcspn(field, ": ")) : "",
                 field ? location_of(file, field) : location_at(file, 0));
    }
}

/* Android 14 QPR2 and QPR3: flag("NAME", PARTITIONS, VALUE) and value("NAME", VALUE). */
static bool read_calls(Reader *reader, const char *root, const char *stem, const char *function) {
    const File *file = read_if_there(reader, root, format(reader->arena, "%s.scl", stem));
    file = file ? file : read_if_there(reader, root, format(reader->arena, "%s.bzl", stem));
    for (const char *at = file ? file->data : NULL; at && (at = next_word(file, at, function));
         at++) {
        const char *open = at + strlen(function);
        const char *comma = *open == '(' ? memrchr(open, ',', strcspn(open, ")")) : NULL;
        if (comma && comma[1 + strspn(comma + 1, " \t\n")] == ')')
            comma = memrchr(open, ',', (size_t)(comma - open));
        if (comma)
            set_flag(reader, value_at(reader->arena, open), value_at(reader->arena, comma),
                     location_of(file, at));
    }
    return file != NULL;
}

static const char *without_alias(Reader *reader, const char *release) {
    EACH (root, reader->roots) {
        const File *map = read_if_there(reader, *root, "release_config_map.textproto");
        const char *alias =
            map ? strstr(map->data, format(reader->arena, "name: \"%s\"", release)) : NULL;
        const char *target = alias ? next_word(map, alias, "target") : NULL;
        if (target)
            return value_at(reader->arena, target + strlen("target"));
    }
    return release;
}

static bool apply_release(Reader *reader, const char *release) {
    Arena *arena = reader->arena;
    release = without_alias(reader, release);
    if (reader->applied.count >= LIMIT_NESTING || !map_add(arena, &reader->applied, release))
        return true;
    bool is_known = false;
    EACH (root, reader->roots) {
        const File *config =
            read_if_there(reader, *root, format(arena, "release_configs/%s.textproto", release));
        is_known |= config != NULL;
        for (const char *at = config ? config->data : NULL;
             at && (at = next_word(config, at, "inherits")); at++)
            apply_release(reader, value_at(arena, at + strlen("inherits")));
    }
    EACH (root, reader->roots) {
        is_known |= read_calls(reader, *root, format(arena, "build_config/%s", release), "value");
        read_textprotos(reader, path_join(arena, *root, format(arena, "flag_values/%s", release)));
    }
    return is_known;
}

static void add_root(Reader *reader, const char *path) {
    if (tree_followed_kind(reader->tree, path) == ENTRY_FOLDER)
        PUSH(reader->arena, reader->roots, path);
}

bool release_config_read(Tree *tree, const char *top, const char *release, Board *board) {
    Arena *arena = tree->run->arena;
    Reader reader = {.tree = tree, .arena = arena, .board = board};
    add_root(&reader, path_join(arena, top, "build/release"));
    if (!reader.roots.count)
        return false;
    Strings vendors = tree->list(tree, path_join(arena, top, "vendor"));
    EACH (vendor, vendors) {
        add_root(&reader, path_join(arena, top, format(arena, "vendor/%s/build/release", *vendor)));
        add_root(&reader, path_join(arena, top, format(arena, "vendor/%s/release", *vendor)));
    }
    EACH (root, reader.roots) {
        read_calls(&reader, *root, "build_flags", "flag");
        read_textprotos(&reader, path_join(arena, *root, "flag_declarations"));
    }
    board->knows_release = *release && apply_release(&reader, release);
    return board->knows_release;
}
