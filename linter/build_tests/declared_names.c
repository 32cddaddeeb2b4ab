#include "build_tests/declared_names.h"

#include "base/line_marks.h"
#include "base/path.h"
#include "build_tests/memo.h"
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
void declarations_scan(const File *expanded, Text *found) {
    MarkedLines lines = marked_lines(found->arena, expanded, NULL);
    Span previous = span_of("");
    Span line;
    for (Location where; marked_lines_next(&lines, &line, &where);) {
        for (Span token; next_token(&line, &token); previous = token)
            if (span_is(previous, "type") || span_is(previous, "attribute"))
                text_printf(found, "%d %u %.*s\n", !span_is(previous, "type"), where.origin_line,
                            (int)token.length, token.start);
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

/* For each file a line "/FOLDER-NUMBER NAME", and then those of `declarations_scan`. */
static const char *expand_and_scan(Tester *tester, const Strings *paths, const Files *files,
                                   const Strings *defines, bool *is_repeatable) {
    Arena *arena = tester->arena;
    Spans pieces = {0};
    const M4Effect *effects = m4_expand_traced(&tester->m4, defines, files, &pieces);
    if (!effects)
        return NULL;
    Text found = {.arena = arena};
    for (size_t i = 0; i < pieces.count; i++) {
        size_t number = 0;
        while (number + 1 < paths->count &&
               !path_below(paths->items[number], files->items[i]->path))
            number++;
        text_printf(&found, "/%zu %s\n", number, path_base(files->items[i]->path));
        declarations_scan(file_new(arena, "", pieces.items[i].start, pieces.items[i].length),
                          &found);
        *is_repeatable &= effects[i] < M4_REACHES_OUT;
    }
    return text_string(&found);
}

/* The stamps spare the reading, and the contents serve a fresh copy of the checkout. */
static const char *find_declarations(Tester *tester, const Strings *paths, const char *version) {
    Arena *arena = tester->arena;
    Strings defines = m4_policy_defines(arena, &tester->device->build->variables);
    PUSH(arena, defines, "target_build_variant=user");
    PUSH(arena, defines,
         format(arena, "target_board_api_level=%.*s", (int)strcspn(version, "."), version));
    Memo by_stamps = memo_start(tester, "declared names");
    EACH (define, defines)
        memo_add(&by_stamps, span_of(*define));
    Memo by_content = by_stamps;
    EACH (path, *paths)
        memo_add_folder(&by_stamps, *path);
    const char *text = memo_get(&by_stamps);
    if (text)
        return text;
    Files files = read_sources(tester, paths);
    memo_add(&by_content, span_of(join(arena, paths, "\n")));
    EACH (file, files) {
        memo_add(&by_content, span_of((*file)->path));
        memo_add(&by_content, file_span(*file));
    }
    bool is_repeatable = true;
    text = tester->tree->run->error ? NULL : memo_get(&by_content);
    if (!text && !tester->tree->run->error) {
        text = expand_and_scan(tester, paths, &files, &defines, &is_repeatable);
        if (text && is_repeatable)
            memo_put(&by_content, text);
    }
    if (text && is_repeatable)
        memo_put(&by_stamps, text);
    return text;
}

static const DeclaredNames *parse(Arena *arena, const char *text, const Strings *paths) {
    DeclaredNames *names = NEW(arena, DeclaredNames);
    DeclaredName name = {0};
    for (char *at = (char *)text; *at; at += *at == '\n') {
        bool is_file = *at == '/';
        size_t number = strtoul(at + is_file, &at, 10);
        name.line = is_file ? 0 : (uint32_t)strtoul(at, &at, 10);
        at += *at == ' ';
        name.name = arena_strndup(arena, at, strcspn(at, "\n"));
        at += strlen(name.name);
        if (is_file) {
            name.folder = paths->items[number < paths->count ? number : 0];
            name.file_name = name.name;
            continue;
        }
        name.is_attribute = number;
        PUSH(arena, names->all, arena_copy(arena, &name, sizeof name));
        map_put(arena, &names->by_name, name.name, names->all.items[names->all.count - 1]);
    }
    return names;
}

Location declared_at(const Tester *tester, const DeclaredName *name) {
    return location_at(tester_read(tester, path_join(tester->arena, name->folder, name->file_name)),
                       name->line);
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
    const char *text = find_declarations(tester, &paths, version);
    if (!text) {
        Fault fault = tester_take_error(tester);
        if (fault.where.file)
            tester_fail(tester, (TestFailure){.cause = "m4",
                                              .headline = fault.message,
                                              .fix = "correct the file",
                                              .where = fault.where});
        return NULL;
    }
    map_put(arena, &tester->declared_names, key, parse(arena, text, &paths));
    return map_get(&tester->declared_names, key);
}

const DeclaredNames *declared_names_in(Tester *tester, const char *root, bool has_private,
                                       const char *version) {
    return declared_names(tester, &(Strings){.items = &root, .count = 1}, has_private, version);
}
