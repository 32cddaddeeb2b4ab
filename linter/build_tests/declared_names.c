#include "build_tests/declared_names.h"

#include "base/line_marks.h"
#include "base/path.h"
#include "checkout/m4_variables.h"
#include "checkout/source_folders.h"
#include "checkout/source_words.h"

/* Takes the next name, path or punctuation mark off a line. */
static bool next_token(Span *rest, Span *token) {
    *rest = span_trim(*rest);
    if (!rest->length || *rest->start == '#')
        return false;
    size_t length = 0;
    while (length < rest->length &&
           (is_word_character(rest->start[length]) || strchr("-./\"", rest->start[length])))
        length++;
    *token = (Span){rest->start, length ? length : 1};
    *rest = (Span){rest->start + token->length, rest->length - token->length};
    return true;
}

/* Both words are keywords, so each one starts a declaration. */
void declarations_scan(const File *expanded, size_t file_number, Text *found) {
    MarkedLines lines = marked_lines(found->arena, expanded, NULL);
    Span previous = span_of("");
    Span line;
    for (Location where; marked_lines_next(&lines, &line, &where);) {
        for (Span token; next_token(&line, &token); previous = token)
            if (span_is(previous, "type") || span_is(previous, "attribute"))
                text_printf(found, "%d %zu %u %.*s\n", !span_is(previous, "type"), file_number,
                            where.origin_line, (int)token.length, token.start);
    }
}

static Files read_sources(Tester *tester, const Strings *paths) {
    static const SourceGroup group = {"platform", "public", PARTITION_SYSTEM, true};
    static const char *const patterns[] = {"flagging_macros", "te_macros", "attributes", "*.te"};
    Tree *tree = tester->tree;
    LIST(Folder) folders = {0};
    EACH (path, *paths)
        if (tester_has_folder(tester, *path))
            PUSH(tester->arena, folders, {*path, &group, tree->list(tree, *path)});
    Files files = {0};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        EACH (folder, folders)
            source_folder_read(tree, folder, patterns[i], &files);
    return files;
}

/* Gives the lines of `declarations_scan`, or NULL. */
static const char *find_declarations(Tester *tester, const Files *files, const char *version) {
    Arena *arena = tester->arena;
    Strings defines = m4_policy_defines(arena, &tester->device->build->variables);
    PUSH(arena, defines, "target_build_variant=user");
    PUSH(arena, defines,
         format(arena, "target_board_api_level=%.*s", (int)strcspn(version, "."), version));
    Hasher hasher;
    bool can_cache = cache_start_key(tester->cache, tester->m4.program->name, &hasher);
    Digest key = {0};
    Span stored;
    if (can_cache) {
        hasher_add(&hasher, span_of("declared names"));
        EACH (define, defines)
            hasher_add(&hasher, span_of(*define));
        EACH (file, *files)
            hasher_add(&hasher, file_span(*file));
        key = hasher_finish(&hasher);
        if (cache_get(tester->cache, key, &stored))
            return span_copy(arena, stored);
    }
    Spans pieces = {0};
    const M4Effect *effects = m4_expand_traced(&tester->m4, &defines, files, &pieces);
    if (!effects)
        return NULL;
    Text found = {.arena = arena};
    for (size_t i = 0; i < pieces.count; i++) {
        declarations_scan(file_new(arena, "", pieces.items[i].start, pieces.items[i].length), i,
                          &found);
        can_cache &= effects[i] < M4_REACHES_OUT;
    }
    if (can_cache)
        cache_put(tester->cache, key, span_of(text_string(&found)));
    return text_string(&found);
}

static const DeclaredNames *parse(Arena *arena, const char *text, const Files *files) {
    DeclaredNames *names = NEW(arena, DeclaredNames);
    for (char *at = (char *)text; *at; at += *at == '\n') {
        DeclaredName *name = NEW(arena, DeclaredName);
        name->is_attribute = strtoul(at, &at, 10);
        size_t number = strtoul(at, &at, 10);
        name->where = location_at(number < files->count ? files->items[number] : NULL,
                                  (uint32_t)strtoul(at, &at, 10));
        at += *at == ' ';
        name->name = arena_strndup(arena, at, strcspn(at, "\n"));
        at += strlen(name->name);
        map_put(arena, &names->by_name, name->name, name);
        PUSH(arena, names->all, name);
    }
    return names;
}

const DeclaredNames *declared_names(Tester *tester, const Strings *roots, bool has_private,
                                    const char *version) {
    Arena *arena = tester->arena;
    Strings paths = {0};
    PUSH(arena, paths, platform_path(tester, "flagging"));
    EACH (root, *roots) {
        for (int is_private = 0; is_private <= has_private; is_private++) {
            const char *path = path_join(arena, *root, is_private ? "private" : "public");
            if (root == roots->items && !tester_has_folder(tester, path)) {
                tester_skip(tester, "the checkout lacks %s", path);
                return NULL;
            }
            PUSH(arena, paths, path);
        }
    }
    const char *key = format(arena, "%s\n%s", version, join(arena, &paths, "\n"));
    if (map_get(&tester->declared_names, key))
        return map_get(&tester->declared_names, key);
    Files files = read_sources(tester, &paths);
    const char *text = tester->tree->run->error ? NULL : find_declarations(tester, &files, version);
    if (!text) {
        Fault fault = tester_take_error(tester);
        if (fault.where.file)
            tester_fail(tester, (TestFailure){.cause = "m4",
                                              .headline = fault.message,
                                              .fix = "correct the file",
                                              .where = fault.where});
        return NULL;
    }
    map_put(arena, &tester->declared_names, key, parse(arena, text, &files));
    return map_get(&tester->declared_names, key);
}

const DeclaredNames *declared_names_in(Tester *tester, const char *root, bool has_private,
                                       const char *version) {
    return declared_names(tester, &(Strings){.items = &root, .count = 1}, has_private, version);
}
