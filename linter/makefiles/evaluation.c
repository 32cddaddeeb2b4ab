#include "makefiles/evaluation.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "base/path.h"
#include "makefiles/make_process.h"
#include "makefiles/message.h"
#include "makefiles/rewrite.h"
#include "makefiles/variables.h"

typedef struct {
    const Makefile *makefile;
    int uses;
} Copy;

typedef struct {
    Run *run;
    Arena *arena;
    const Top *top;
    const Strings *settings;
    Evaluation *result;
    MakeProcess *make;
    Map copies; /* by name */
    Map stand_ins;
    const MakeLine *line; /* that the message is about; NULL in the prelude */
    Location last_place;
    bool is_in_platform, is_done;
} Dialogue;

static Strings words_of(Arena *arena, const char *text) {
    Strings words = {0};
    Span word;
    for (Span rest = span_of(text); span_next_word(&rest, &word);)
        PUSH(arena, words, span_copy(arena, word));
    return words;
}

/* To make, its own folder is the top, so that is where $(abspath) and $(CURDIR) lead. */
static const char *from_top(const Dialogue *dialogue, const char *path) {
    const char *name = path_below(make_folder(dialogue->make), path);
    return name ? name : path;
}

static void add_gap(Dialogue *dialogue, const char *what, GapKind kind) {
    Gaps *gaps = &dialogue->result->gaps;
    if (dialogue->line &&
        !(gaps->count && gaps->items[gaps->count - 1].line == dialogue->line &&
          (kind == GAP_ABSENT_FILE || gaps->items[gaps->count - 1].kind != GAP_ABSENT_FILE)))
        PUSH(dialogue->arena, *gaps, {dialogue->line, what, kind});
}

static void fail_at(Dialogue *dialogue, Location where, const char *text) {
    enum { MOST_NAMED = 3 };
    const Strings *missing = &dialogue->result->missing;
    run_set_error(dialogue->run, where, "%s%s%s", text,
                  missing->count ? "\nmakefiles that were missing before this point: " : "",
                  join_some(dialogue->arena, missing, MOST_NAMED));
}

static const File *read_makefile(Dialogue *dialogue, const char *name) {
    Tree *tree = dialogue->top->tree;
    const File *file = tree->read(tree, top_path_of(dialogue->top, name));
    if (!file || !memchr(file->data, '\0', file->size))
        return file;
    run_set_error(dialogue->run, location_at(file, 0), "not a makefile: it %s",
                  encoding_is_utf16(file) ? "is saved as UTF-16; save it as UTF-8"
                                          : "holds NUL bytes");
    return NULL;
}

static bool assigns(const Makefile *makefile, Span name) {
    EACH (line, makefile->lines)
        if (line->kind == MAKE_ASSIGNMENT && span_equal(line->name, name))
            return true;
    return false;
}

static bool is_given(const Dialogue *dialogue, Span name) {
    const char *start =
        format(dialogue->arena, GIVEN_PREFIX "%s=", span_copy(dialogue->arena, name));
    EACH (setting, *dialogue->settings)
        if (starts_with(*setting, start))
            return true;
    return false;
}

/* The build takes release flags from outside the makefiles. */
static void add_flag_gaps(Dialogue *dialogue, const Makefile *makefile) {
    static const char reference[] = "$(RELEASE_";
    EACH (line, makefile->lines) {
        const char *end = line->code.start + line->code.length;
        for (const char *at = line->code.start;
             (at = memmem(at, (size_t)(end - at), reference, strlen(reference)));) {
            Span name = {at += strlen("$("), 0};
            while (is_make_name_character(name.start[name.length]))
                name.length++;
            if (!is_given(dialogue, name) && !assigns(makefile, name))
                PUSH(dialogue->arena, dialogue->result->gaps,
                     {line,
                      format(dialogue->arena, "the release flag %s is not known",
                             span_copy(dialogue->arena, name)),
                      GAP_OTHER});
        }
    }
}

static bool add_copy(Dialogue *dialogue, const char *name, const File *file) {
    Arena *arena = dialogue->arena;
    Copy *copy = NEW(arena, Copy);
    copy->makefile = makefile_outline(arena, name, file);
    map_put(arena, &dialogue->copies, name, copy);
    PUSH(arena, dialogue->result->makefiles, copy->makefile);
    if (!is_platform_name(name))
        add_flag_gaps(dialogue, copy->makefile);
    return make_add_file(
        dialogue->make, name,
        makefile_rewrite(arena, copy->makefile, dialogue->result->makefiles.count - 1));
}

static bool provide(Dialogue *dialogue, const char *name) {
    if (!map_get(&dialogue->copies, name)) {
        const File *file = read_makefile(dialogue, name);
        if (!file || !add_copy(dialogue, name, file))
            return false;
    }
    Copy *copy = map_get(&dialogue->copies, name);
    return ++copy->uses <= LIMIT_MAKEFILE_USES ||
           FAIL_AT(dialogue->run, dialogue->last_place,
                   "%s is included more than %d times; does it include itself?",
                   copy->makefile->file->path, LIMIT_MAKEFILE_USES);
}

/* In a whole checkout, build/core and build/target are links into build/make. */
static Strings find_makefiles(const Dialogue *dialogue, const char *pattern) {
    Strings names = top_glob(dialogue->top, pattern);
    const char *rest = path_below("build", pattern);
    return names.count || !rest
               ? names
               : top_glob(dialogue->top, path_join(dialogue->arena, "build/make", rest));
}

static const char *on_copy(Dialogue *dialogue, const char *pattern) {
    Strings names = find_makefiles(dialogue, from_top(dialogue, pattern));
    Strings provided = {0};
    EACH (found, names) {
        const char *name = path_normalize(dialogue->arena, *found);
        if (top_kind(dialogue->top, name) == ENTRY_FILE && provide(dialogue, name))
            PUSH(dialogue->arena, provided, name);
    }
    return join(dialogue->arena, &provided, " ");
}

/* A base name, and then the file's lines with ";" between them. */
static const char *on_stand_in(Dialogue *dialogue, const char *text) {
    Arena *arena = dialogue->arena;
    size_t length = strcspn(text, " /");
    const char *name = format(arena, PRELUDE_FOLDER "/build/%.*s", (int)length, text);
    Strings lines = split(arena, text + length, ';');
    const char *content = join(arena, &lines, "\n");
    if (map_add(arena, &dialogue->stand_ins, name))
        make_add_file(dialogue->make, name, span_of(content));
    return name;
}

static const char *on_wildcard(Dialogue *dialogue, const char *text) {
    Arena *arena = dialogue->arena;
    Strings patterns = words_of(arena, text);
    Strings found = {0};
    EACH (pattern, patterns) {
        Strings names = top_glob(dialogue->top, from_top(dialogue, *pattern));
        strings_extend(arena, &found, &names);
    }
    if (patterns.count && !found.count)
        add_gap(dialogue, format(arena, "%s is missing", excerpt(arena, span_of(text))),
                GAP_ABSENT_FILE);
    return join(arena, &found, " ");
}

static const char *on_find(Dialogue *dialogue, const char *text) {
    Strings words = words_of(dialogue->arena, text);
    if (words.count != 2)
        return "";
    Strings found =
        top_find_files(dialogue->top, from_top(dialogue, words.items[0]), words.items[1]);
    return join(dialogue->arena, &found, " ");
}

static const char *on_read(Dialogue *dialogue, const char *path) {
    Tree *tree = dialogue->top->tree;
    const char *name = from_top(dialogue, path);
    if (top_kind(dialogue->top, name) != ENTRY_FILE) {
        add_gap(dialogue, format(dialogue->arena, "%s is missing", name), GAP_OTHER);
        return "";
    }
    const File *file = tree->read(tree, top_path_of(dialogue->top, name));
    return file ? file->data : "";
}

/* An $(error) that guards what we did not run, or what a partial checkout leaves out, says nothing
 * about the real build. Nor do the platform's own, which guard variables of the build's core. */
static const char *on_error(Dialogue *dialogue, const char *text) {
    Arena *arena = dialogue->arena;
    Evaluation *result = dialogue->result;
    if (dialogue->is_in_platform)
        return "";
    GapEffects doubts = gap_effects_find(arena, &result->makefiles, &result->gaps);
    const Gap *cause = gap_behind(&doubts, dialogue->line);
    if (!cause || cause->line == dialogue->line)
        fail_at(dialogue, dialogue->last_place, text);
    else if (cause->kind == GAP_ABSENT_FILE)
        PUSH(arena, result->notices,
             format(arena, "%s: went on after $(error %s), since %s",
                    location_string(arena, dialogue->last_place), excerpt(arena, span_of(text)),
                    cause->what));
    return "";
}

static const char *on_fail(Dialogue *dialogue, const char *text) {
    fail_at(dialogue, (Location){0}, text);
    return "";
}

static const char *on_no_product(Dialogue *dialogue, const char *text) {
    enum { MOST_NAMED = 20 };
    Arena *arena = dialogue->arena;
    Strings names = words_of(arena, text);
    const char *wanted = names.count ? names.items[0] : "";
    Strings known = {.items = names.items + (names.count > 0),
                     .count = names.count - (names.count > 0)};
    run_set_error(
        dialogue->run, (Location){0}, "no AndroidProducts.mk in %s names the product '%s'%s\n%s%s",
        dialogue->top->real_path, wanted, did_you_mean(arena, wanted, &known),
        known.count ? "its products: "
                    : "for a tree with no product, give --product-makefile and --board-makefile",
        join_some(arena, &known, MOST_NAMED));
    return "";
}

/* The line that make is reading comes first: there a function's result is used. */
static const char *take_site(Dialogue *dialogue, const char *text) {
    const Makefiles *makefiles = &dialogue->result->makefiles;
    char *rest = NULL;
    size_t number = strtoul(text, &rest, 10);
    uint32_t line = (uint32_t)strtoul(rest, &rest, 10);
    if (!dialogue->line && number < makefiles->count)
        dialogue->line = makefile_line_at(makefiles->items[number], line);
    return rest + (*rest == ' ');
}

static const char *on_command(Dialogue *dialogue, const char *text) {
    text = take_site(dialogue, text);
    Arena *arena = dialogue->arena;
    add_gap(dialogue, format(arena, "$(shell %s) is not run", excerpt(arena, span_of(text))),
            GAP_COMMAND);
    return NULL;
}

static const char *on_lacks(Dialogue *dialogue, const char *text) {
    const char *name = take_site(dialogue, text);
    add_gap(dialogue, format(dialogue->arena, "the function '%s' is not known", name), GAP_OTHER);
    return NULL;
}

static const char *on_assigns(Dialogue *dialogue, const char *text) {
    (void)text;
    if (dialogue->line)
        PUSH(dialogue->arena, dialogue->result->assignments, dialogue->line);
    return NULL;
}

static const char *on_missing(Dialogue *dialogue, const char *path) {
    const char *name = path_normalize(dialogue->arena, from_top(dialogue, path));
    if (!strings_contain(&dialogue->result->missing, name))
        PUSH(dialogue->arena, dialogue->result->missing, name);
    return NULL;
}

static const char *on_value(Dialogue *dialogue, const char *text) {
    Arena *arena = dialogue->arena;
    Strings words = words_of(arena, text);
    if (words.count < 2)
        return NULL;
    EACH (word, words)
        *word = from_top(dialogue, *word);
    Strings value = {.items = words.items + 1, .count = words.count - 1};
    map_put(arena, &dialogue->result->values, words.items[0], join(arena, &value, " "));
    PUSH(arena, dialogue->result->value_names, words.items[0]);
    return NULL;
}

static const char *on_products(Dialogue *dialogue, const char *text) {
    dialogue->result->products = words_of(dialogue->arena, text);
    return NULL;
}

static const char *on_notice(Dialogue *dialogue, const char *text) {
    PUSH(dialogue->arena, dialogue->result->notices, text);
    return NULL;
}

static const char *on_done(Dialogue *dialogue, const char *text) {
    (void)text;
    dialogue->is_done = !dialogue->line;
    return NULL;
}

/* Those that make waits for return the answer, and the others NULL. */
static const struct {
    const char *verb;
    const char *(*handle)(Dialogue *dialogue, const char *text);
} HANDLERS[] = {
    {"copy", on_copy},         {"stand-in", on_stand_in},
    {"wildcard", on_wildcard}, {"find", on_find},
    {"read", on_read},         {"error", on_error},
    {"fail", on_fail},         {"no-product", on_no_product},
    {"command", on_command},   {"lacks", on_lacks},
    {"assigns", on_assigns},   {"missing", on_missing},
    {"value", on_value},       {"products", on_products},
    {"notice", on_notice},     {"done", on_done},
};

static void handle(Dialogue *dialogue, MakeMessage message) {
    const Copy *copy = map_find(&dialogue->copies, message.file.start, message.file.length);
    dialogue->line = copy ? makefile_line_at(copy->makefile, message.line) : NULL;
    dialogue->is_in_platform = copy && is_platform_name(copy->makefile->name);
    if (copy)
        dialogue->last_place = location_at(copy->makefile->file, message.line);
    if (message.kind == MESSAGE_FATAL)
        fail_at(dialogue, dialogue->last_place, span_copy(dialogue->arena, message.text));
    else if (message.kind == MESSAGE_TROUBLE)
        fail_at(dialogue, dialogue->last_place,
                format(dialogue->arena,
                       "near here, a makefile tries to start a command, which is not allowed (%s)",
                       excerpt(dialogue->arena, message.text)));
    for (size_t i = 0; i < COUNT_OF(HANDLERS); i++) {
        if (!span_is(message.verb, HANDLERS[i].verb))
            continue;
        const char *answer = HANDLERS[i].handle(dialogue, span_copy(dialogue->arena, message.text));
        if (answer && !dialogue->run->error)
            make_answer(dialogue->make, span_of(answer));
    }
}

Evaluation *evaluate_makefiles(const Top *top, const Strings *settings) {
    Run *run = top->tree->run;
    Text wanted = {.arena = run->arena};
    text_add(&wanted, "TL_WANTED=");
    for (const WantedVariable *variable = WANTED_VARIABLES; variable->name; variable++)
        text_printf(&wanted, " %s", variable->name);
    Strings environment = {0};
    strings_extend(run->arena, &environment, settings);
    PUSH(run->arena, environment, text_string(&wanted));

    Dialogue dialogue = {.run = run,
                         .arena = run->arena,
                         .top = top,
                         .settings = settings,
                         .result = NEW(run->arena, Evaluation),
                         .make = make_start(run, &environment)};
    if (!dialogue.make)
        return NULL;
    dialogue.result->top = top;
    Span line;
    while (!dialogue.is_done && !run->error && make_next_message(dialogue.make, &line))
        handle(&dialogue, make_message_read(line));
    const char *cause = make_stop(dialogue.make);
    if (!dialogue.is_done)
        run_set_error(run, dialogue.last_place, "make %s",
                      cause ? cause : "ended before it had read the makefiles");
    return run->error ? NULL : dialogue.result;
}

const char *evaluation_value(const Evaluation *evaluation, const char *name) {
    return or_empty(map_get(&evaluation->values, name));
}

Strings evaluation_words(const Evaluation *evaluation, const char *name) {
    return words_of(evaluation->top->tree->run->arena, evaluation_value(evaluation, name));
}

Location evaluation_origin(const Evaluation *evaluation, const char *name, const char *word) {
    Location where = {0};
    EACH (line, evaluation->assignments)
        if (!where.file && span_is((*line)->name, name))
            where = make_line_find(*line, word);
    return where;
}

Location evaluation_last_assignment(const Evaluation *evaluation, const char *name) {
    Location where = {0};
    EACH (line, evaluation->assignments)
        if (span_is((*line)->name, name))
            where = (*line)->where;
    return where;
}
