#include "checkout/m4.h"

#include "base/encoding.h"
#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "checkout/programs.h"
#include "checkout/source_words.h"
#include "files/disk_tree.h"
#include "files/file_names.h"
#include "syntax/line_notes.h"

static const char WANTED_MARK[] = "treble-lint wants: ";
static const char OWN_TEXT[] = "(text for m4)";
static const char PIECE_MARK[] = "\x01\x02\x03";

const File *m4_text_file(Arena *arena, const char *text) {
    return file_new(arena, OWN_TEXT, text, strlen(text));
}

/* An error would quote the file, so a link must not lead to just any file of this machine. */
static void check_link(M4 *m4, const File *file) {
    Tree *tree = m4->tree;
    if (tree->kind(tree, file->path) != ENTRY_LINK ||
        program_may_read(m4->program, tree, file->path))
        return;
    const char *target = tree_real_path(tree, file->path);
    if (!is_policy_source_name(path_base(target)))
        run_set_error(tree->run, (Location){0},
                      "%s: it is a link to %s, which is no policy file and lies outside the input",
                      file->path, target);
}

/* A file is passed from memory if we add to it, if git gave it to us, if it serves in two roles, or
 * if its name would break a `#line` mark, or if m4's walls would keep it out. */
static const char *name_for_m4(M4 *m4, const File *file) {
    Run *run = m4->tree->run;
    const char *name = map_find(&m4->names, (const char *)&file, sizeof file);
    if (name)
        return name;
    check_link(m4, file);
    if (run->error)
        return "";
    Span noted = file_name_matches("*_contexts", path_base(file->path)) ||
                         strstr(path_base(file->path), "_macros")
                     ? span_of("")
                     : line_notes_add(run->arena, file);
    bool is_plain = !noted.length && file->is_on_disk && file->path[0] != '-' &&
                    !strpbrk(file->path, "\n\r`'$") && !map_get(&m4->marked_files, file->path) &&
                    program_may_read(m4->program, disk_tree(run), file->path);
    name = is_plain ? file->path : io_memory_file(run, noted.length ? noted : file_span(file));
    if (!name)
        return "";
    if (!is_plain && !starts_with(name, "/proc/"))
        PUSH(run->arena, m4->temporary_files, name);
    map_put(run->arena, &m4->marked_files, name, file);
    *map_slot(run->arena, &m4->names, arena_copy(run->arena, &file, sizeof file), sizeof file) =
        (void *)name;
    return name;
}

/* m4 complains as "m4:FILE:LINE: what". */
static void report_failure(M4 *m4, Span errors) {
    Run *run = m4->tree->run;
    Span line = span_of("it failed and gave no reason");
    span_next_line(&errors, &line);
    const char *text = span_copy(run->arena, line);
    const char *name = strchr(text, ':');
    for (const char *colon = name; colon && (colon = strchr(colon + 1, ':'));) {
        const File *file = map_find(&m4->marked_files, name + 1, (size_t)(colon - name - 1));
        if (!file)
            continue;
        char *what = NULL;
        uint32_t number = (uint32_t)strtoul(colon + 1, &what, 10);
        const char *advice =
            strstr(what, "end of file in comment") ? "; the file needs a final newline" : "";
        run_add_fault(run, (Fault){.where = location_at(file, number),
                                   .message = format(run->arena, "m4%s%s", what, advice)});
        return;
    }
    run_set_error(run, (Location){0}, "%s: %s%s", m4->program->name, text,
                  m4_age_advice(run->arena, m4->program));
}

/* m4 must not open included files itself: they may lie in a git snapshot, and their paths start at
 * the top of the checkout. So include() asks us for each file that it has not been given yet. */
static void start_prelude(Text *prelude) {
    static const char *const builtins[] = {"include", "sinclude"};
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        text_printf(prelude,
                    "define(`%s', `ifelse(`$#', `0', ``%s'', `ifdef(`file:'__file__`:$1', "
                    "`builtin(`include', defn(`file:'__file__`:$1'))', "
                    "`errprint(`%s%s'\t__file__\t__line__\t`$1\n')')')')",
                    builtins[i], builtins[i], WANTED_MARK, builtins[i]);
}

/* A file that m4 includes belongs where its includer does. */
static void provide_file(M4 *m4, const Strings *fields, Text *prelude) {
    Tree *tree = m4->tree;
    Arena *arena = tree->run->arena;
    const File *includer = fields->count == 4 ? map_get(&m4->marked_files, fields->items[1]) : NULL;
    if (!includer) {
        run_set_error(tree->run, (Location){0}, "m4: an include() names no file");
        return;
    }
    Location where = location_at(includer, (uint32_t)strtoul(fields->items[2], NULL, 10));
    const char *path = path_join(arena, m4->top, fields->items[3]);
    if (tree_followed_kind(tree, path) != ENTRY_FILE)
        path = fields->items[3];
    bool exists = tree_followed_kind(tree, path) == ENTRY_FILE;
    if (!exists && equal(fields->items[0], "include"))
        run_set_error(tree->run, where, "m4: cannot include %s: no such file", path);
    if (exists && !program_may_include(m4->program, tree, path))
        run_set_error(tree->run, where,
                      "m4: cannot include %s: it lies outside the checkout and the policy folders",
                      path);
    if (tree->run->error)
        return;
    File *file = exists ? tree->read(tree, path) : file_new(arena, path, "", 0);
    if (!file)
        return;
    file->partition = includer->partition;
    file->is_public = includer->is_public;
    file->is_platform = includer->is_platform;
    PUSH(arena, m4->included, file);
    text_printf(prelude, "define(`file:%s:%s', `%s')", fields->items[1], fields->items[3],
                name_for_m4(m4, file));
}

static bool provide_wanted_files(M4 *m4, Span errors, Text *prelude) {
    Arena *arena = m4->tree->run->arena;
    Map seen = {0};
    for (Span line; span_next_line(&errors, &line);) {
        const char *text = span_copy(arena, line);
        if (!starts_with(text, WANTED_MARK) || !map_add(arena, &seen, text))
            continue;
        Strings fields = split(arena, text + strlen(WANTED_MARK), '\t');
        provide_file(m4, &fields, prelude);
    }
    return seen.count > 0;
}

static bool run_once(M4 *m4, const Strings *arguments, const char *prelude, ProcessResult *result,
                     Span *trace) {
    Run *run = m4->tree->run;
    const char *trace_path = run->error ? NULL : io_memory_file(run, span_of(""));
    if (!trace_path)
        return false;
    Span input =
        span_of(format(run->arena, "%s%s", prelude, m4_effects_prelude(run->arena, trace_path)));
    const File *traced =
        process_run(run, m4->program,
                    &(ProcessCall){*arguments, input, m4->temporary_files, trace_path}, result)
            ? io_read_file(run, trace_path)
            : NULL;
    if (traced)
        *trace = file_span(traced);
    return traced != NULL;
}

static bool run_m4(M4 *m4, const Strings *defines, const Files *files, Span *output, Span *trace) {
    Run *run = m4->tree->run;
    Arena *arena = run->arena;
    /* The usual table of 65,537 macros takes longer to clear than a small file takes to expand. */
    Strings arguments = table_strings(arena, (const char *[]){"-s", "-H4093", NULL});
    if (!m4->ignores_warnings)
        PUSH(arena, arguments, "--fatal-warnings");
    EACH (define, *defines)
        PUSH(arena, arguments, format(arena, "-D%s", *define));
    PUSH(arena, arguments, "-");
    EACH (file, *files)
        PUSH(arena, arguments, name_for_m4(m4, *file));
    Text prelude = {.arena = arena};
    start_prelude(&prelude);
    for (int depth = 0; depth <= LIMIT_IMPORT_DEPTH && m4->included.count <= LIMIT_IMPORTS;
         depth++) {
        ProcessResult result = {0};
        if (!run_once(m4, &arguments, prelude.data, &result, trace))
            return false;
        if (provide_wanted_files(m4, result.errors, &prelude))
            continue;
        if (!result.succeeded)
            report_failure(m4, result.errors);
        *output = result.output;
        return result.succeeded;
    }
    return FAIL_AT(
        run, location_at(m4->included.items[m4->included.count - 1], 0),
        "includes exceed the limit of %d levels or %d files; does a file include itself?",
        LIMIT_IMPORT_DEPTH, LIMIT_IMPORTS);
}

const char *m4_label(const M4 *m4, const File *file) {
    Arena *arena = m4->tree->run->arena;
    return format(arena, "%d%d:%s", file->partition, file->is_public,
                  printable(arena, span_of(file->path)));
}

void m4_know_label(M4 *m4, const File *file) {
    map_put(m4->tree->run->arena, &m4->marked_files, m4_label(m4, file), file);
}

static Span labelled_piece(M4 *m4, const File *file, Span text) {
    Arena *arena = m4->tree->run->arena;
    const char *name = format(arena, " \"%s\"\n", name_for_m4(m4, file));
    const char *label = format(arena, " \"%s\"\n", m4_label(m4, file));
    m4_know_label(m4, file);
    Text piece = {.arena = arena};
    text_reserve(&piece, text.length + 2 * strlen(label));
    text_printf(&piece, "#line 1%s", label);
    for (const char *at = NULL; (at = memmem(text.start, text.length, name, strlen(name)));) {
        text_append(&piece, text.start, (size_t)(at - text.start));
        text_add(&piece, label);
        at += strlen(name);
        text = (Span){at, (size_t)(text.start + text.length - at)};
    }
    text_append(&piece, text.start, text.length);
    return (Span){piece.data, piece.length};
}

/* m4 writes what divert() or m4wrap() held back after the last file. */
static bool check_nothing_is_left(M4 *m4, const Files *files, Span rest) {
    for (Span line; span_next_line(&rest, &line);) {
        line = span_trim(line);
        if (!line.length || line.start[0] == '#')
            continue;
        Location where = find_word(files, "m4wrap");
        for (size_t i = files->count; !where.file && i > 0; i--)
            where = find_word(&(Files){.items = files->items + i - 1, .count = 1}, "divert");
        return FAIL_AT(
            m4->tree->run, where,
            "m4: divert() or m4wrap() moves '%s' behind the last file, where it cannot be checked",
            excerpt(m4->tree->run->arena, line));
    }
    return true;
}

/* The walls can make a command give another result than it does in the build. */
static void note_command(M4 *m4, const File *file) {
    Arena *arena = m4->tree->run->arena;
    const char *notice = format(arena,
                                "%s makes m4 run a command; here it has no network and sees only "
                                "the input, so its result may differ from the build's",
                                file->path);
    m4->has_run_command = true;
    if (m4->notices && !strings_contain(m4->notices, notice))
        PUSH(arena, *m4->notices, notice);
}

bool m4_expand_each(M4 *m4, const Strings *defines, const Files *files, Spans *pieces) {
    return m4_expand_traced(m4, defines, files, pieces) != NULL;
}

const M4Effect *m4_expand_traced(M4 *m4, const Strings *defines, const Files *files,
                                 Spans *pieces) {
    Arena *arena = m4->tree->run->arena;
    const File *separator = m4_text_file(arena, format(arena, M4_END_OF_FILE "%s", PIECE_MARK));
    Files separated = {0};
    EACH (file, *files) {
        PUSH(arena, separated, *file);
        PUSH(arena, separated, separator);
    }
    Span rest = {"", 0};
    Span trace = rest;
    if (!run_m4(m4, defines, &separated, &rest, &trace))
        return NULL;
    M4Effect *effects = m4_effects_read(arena, trace, files->count);
    const char *own_mark = format(arena, "#line 1 \"%s\"\n", name_for_m4(m4, separator));
    EACH (file, *files) {
        const char *end = memmem(rest.start, rest.length, PIECE_MARK, strlen(PIECE_MARK));
        if (!end) {
            run_set_error(m4->tree->run, location_at(*file, 0),
                          "m4: the file ends inside a divert(), so the rest of the policy is lost");
            return NULL;
        }
        M4Effect *effect = &effects[file - files->items];
        /* Our own text copies macros with `defn`, but no builtin. */
        if ((*file)->path == OWN_TEXT && *effect == M4_REACHES_OUT)
            *effect = M4_DEFINES;
        if (*effect == M4_RUNS_COMMAND)
            note_command(m4, *file);
        Span piece = labelled_piece(m4, *file, (Span){rest.start, (size_t)(end - rest.start)});
        if (ends_with(piece.start, own_mark))
            piece.length -= strlen(own_mark);
        PUSH(arena, *pieces, piece);
        end += strlen(PIECE_MARK);
        rest = (Span){end, (size_t)(rest.start + rest.length - end)};
    }
    return check_nothing_is_left(m4, files, rest) ? effects : NULL;
}
