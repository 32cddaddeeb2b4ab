/* The makefiles in prelude/ stand in for the core of Android's build, which a partial checkout
 * lacks and which starts many programs. They are run in turn, and include the checkout's files.
 * Meanwhile the evaluator reports each statement, which gives us the assignments to the variables
 * that we want, and those among them that depend on a gap. */
#include "makefiles/evaluation.h"

#include "base/encoding.h"
#include "base/path.h"
#include "make/expansion.h"
#include "make/parser.h"
#include "makefiles/gap_effects.h"
#include "makefiles/inheritance.h"
#include "makefiles/mistyped.h"
#include "makefiles/prelude.h"

typedef struct {
    Loader loader; /* first, since both are `Make.context` */
    Make make;
    Evaluation *result;
    GapEffects effects;
    Map noticed;
} Evaluator;

static Strings words_of(Arena *arena, const char *text) {
    Strings words = {0};
    Span word;
    for (Span rest = span_of(text); span_next_word(&rest, &word);)
        PUSH(arena, words, span_copy(arena, word));
    return words;
}

static bool is_in_platform(const Make *make) {
    return make->site && is_platform_name(make->site->makefile->name);
}

static void add_notice(Make *make, const char *notice) {
    Evaluator *evaluator = make->context;
    if (map_add(&make->arena, &evaluator->noticed, notice))
        PUSH(make->run->arena, evaluator->result->notices, arena_strdup(make->run->arena, notice));
}

/* An error that guards what we did not run, or what a partial checkout leaves out, says nothing
 * about the real build. Nor does the platform's $(error), which guards variables of the core. */
static void refuse(Make *make, const char *message, Doubt doubt, MakeStop kind) {
    Arena *arena = &make->arena;
    const Loader *loader = make->context;
    if ((kind != MAKE_STOP_INVALID && is_in_platform(make)) ||
        (kind == MAKE_STOP_ASKED && make->site && doubt.unknown) ||
        (kind == MAKE_STOP_UNSET && loader->missing.count))
        return;
    const Gap *cause = doubt.unknown ? doubt.unknown : doubt.absent;
    if (!cause || !make->site)
        make_fail(make, "%s", message);
    else
        add_notice(make,
                   format(arena,
                          kind == MAKE_STOP_ASKED ? "%s: went on after $(error %s), since %s"
                                                  : "%s: went on after an error (%s), since %s",
                          location_string(arena, make->site->where),
                          excerpt(arena, span_of(message)), cause->what));
}

/* The build takes release flags from outside the makefiles. */
static void read_unset(Make *make, Span name) {
    if (span_starts_with(name, "RELEASE_") && !is_in_platform(make))
        make_add_gap(make, GAP_OTHER, "the release flag %s is not known",
                     excerpt(&make->arena, name));
}

static void add_assignment(Evaluator *evaluator, const WantedVariable *wanted,
                           const MakeNote *note) {
    Arena *arena = evaluator->make.run->arena;
    Evaluation *result = evaluator->result;
    const MakeStatement *site = evaluator->make.site;
    if (!wanted) {
        MakeStatements *others = &result->other_assignments;
        if (!others->count || others->items[others->count - 1] != site)
            PUSH(arena, *others, site);
        return;
    }
    Assignments *assignments = map_get(&result->assignments, note->assigned->name);
    if (!assignments) {
        assignments = NEW(arena, Assignments);
        map_put(arena, &result->assignments, arena_strdup(arena, note->assigned->name),
                assignments);
    }
    PUSH(arena, *assignments,
         {site, wanted->use == USE_PROPERTIES ? span_copy(arena, note->added) : ""});
}

static void note_statement(Make *make, const MakeNote *note) {
    Evaluator *evaluator = make->context;
    MakeVariable *assigned = note->assigned;
    const WantedVariable *wanted = assigned ? wanted_variable(span_of(assigned->name)) : NULL;
    if (make->doubt.unknown)
        gap_effects_add(&evaluator->effects, make->doubt.unknown, note->statement,
                        wanted ? assigned->name : NULL);
    if (!assigned)
        return;
    if (note->was_run)
        add_assignment(evaluator, wanted, note);
    /* Every makefile sets these for itself, or only adds to them. */
    if (equal(assigned->name, "LOCAL_PATH") || (wanted && is_list(wanted)))
        assigned->value.doubt = (Doubt){0};
}

static const char *argument(const MakeCall *call, size_t index) {
    Arena *arena = &call->make->arena;
    Strings words = words_of(arena, index < call->count ? call->arguments[index].start : "");
    return join(arena, &words, " ");
}

static void call_fail(const MakeCall *call) {
    make_fail(call->make, "%s", argument(call, 0));
}

static void call_notice(const MakeCall *call) {
    add_notice(call->make, argument(call, 0));
}

/* FOLDER, PATTERN. */
static void call_find(const MakeCall *call) {
    const Top *top = ((const Loader *)call->make->context)->top;
    Strings found = top_find_files(top, loader_name(top, argument(call, 0)), argument(call, 1));
    make_put(call->make, call->out, span_of(join(&call->make->arena, &found, " ")));
}

/* The product that was asked for, and those that there are. */
static void call_no_product(const MakeCall *call) {
    enum { MOST_NAMED = 20 };
    Arena *arena = &call->make->arena;
    const char *wanted = argument(call, 0);
    Strings known = words_of(arena, argument(call, 1));
    make_fail(call->make, "no AndroidProducts.mk in %s names the product '%s'%s\n%s%s",
              call->make->host.folder, wanted, did_you_mean(arena, wanted, &known),
              known.count
                  ? "its products: "
                  : "for a tree with no product, give --product-makefile and --board-makefile",
              join_some(arena, &known, MOST_NAMED));
}

static void run_prelude(Make *make, const char *name) {
    for (const EmbeddedFile *file = PRELUDE_FILES; file->path; file++)
        if (equal(path_base(file->path), name))
            make_run_text(make, (Span){(const char *)file->data, file->size});
}

static void start(Evaluator *evaluator, const Top *top, const Strings *settings) {
    Run *run = top->tree->run;
    Make *make = &evaluator->make;
    *evaluator = (Evaluator){.loader = {.top = top},
                             .result = NEW(run->arena, Evaluation),
                             .effects.arena = &make->arena};
    MakeHost host = loader_host(top);
    host.refuse = refuse;
    host.read_unset = read_unset;
    host.note = note_statement;
    make_start(make, run, &host, evaluator);
    EACH (setting, *settings) {
        Span name = {*setting, strcspn(*setting, "=")};
        const char *value = *setting + name.length;
        make_set(make, make_variable(make, name), span_of(value + (*value == '=')));
    }
    inheritance_define(make);
    make_define(make, "tl.fail", call_fail);
    make_define(make, "tl.notice", call_notice);
    make_define(make, "tl.find", call_find);
    make_define(make, "tl.no-product", call_no_product);
    run_prelude(make, "environment.mk");
    run_prelude(make, "functions.mk");
    run_prelude(make, "stand_ins.mk");
    run_prelude(make, "products.mk");
}

/* A value that was assigned with `=`, or only with `+=`, is first expanded here. */
static void keep_value(Evaluator *evaluator, const char *name) {
    Make *make = &evaluator->make;
    Arena *arena = make->run->arena;
    Evaluation *result = evaluator->result;
    MakeValue *value = &make_find(make, span_of(name))->value;
    value->obsolete = NULL;
    make->doubt = (Doubt){0};
    make->buffers_used = 0;
    Strings words = words_of(&make->arena, make_expand_variable(make, name).start);
    if (make->doubt.unknown)
        gap_effects_add(&evaluator->effects, make->doubt.unknown, make->doubt.unknown->site, name);
    if (!words.count)
        return;
    EACH (word, words)
        *word = loader_name(evaluator->loader.top, *word);
    name = arena_strdup(arena, name);
    map_put(arena, &result->values, name, join(arena, &words, " "));
    PUSH(arena, result->value_names, name);
}

static void keep_values(Evaluator *evaluator) {
    Make *make = &evaluator->make;
    Strings names = {0};
    EACH (variable, make->known)
        if (wanted_variable(span_of((*variable)->name)))
            PUSH(&make->arena, names, (*variable)->name);
    strings_sort(&names);
    EACH (name, names)
        if (make_spend(make, 1))
            keep_value(evaluator, *name);
}

/* Either can be the cause of an error at another line. */
static void explain_error(Run *run, const Evaluation *result) {
    enum { MOST_NAMED = 3 };
    Text more = {.arena = run->arena};
    for (size_t i = 0; i < result->mistyped.count && i < MOST_NAMED; i++)
        text_printf(&more, "\n%s", result->mistyped.items[i]);
    if (result->missing.count)
        text_printf(&more, "\nmakefiles that were missing before this point: %s",
                    join_some(run->arena, &result->missing, MOST_NAMED));
    run->error = NULL;
    run_set_error(run, run->cause.where, "%s%s", run->cause.message, text_string(&more));
}

static Evaluation *finish(Evaluator *evaluator) {
    Run *run = evaluator->make.run;
    Evaluation *result = evaluator->result;
    result->top = evaluator->loader.top;
    result->makefiles = evaluator->loader.makefiles;
    result->missing = evaluator->loader.missing;
    result->surely_needed = evaluator->loader.surely_needed;
    EACH (makefile, result->makefiles)
        makefile_add_mistyped(run->arena, *makefile, &result->mistyped);
    gap_effects_add_notices(run->arena, &evaluator->effects, &result->notices);
    make_free(&evaluator->make);
    if (!run->error)
        return result;
    explain_error(run, result);
    return NULL;
}

Evaluation *evaluate_makefiles(const Top *top, const Strings *settings) {
    Evaluator evaluator;
    start(&evaluator, top, settings);
    run_prelude(&evaluator.make, "product.mk");
    run_prelude(&evaluator.make, "board.mk");
    keep_values(&evaluator);
    return finish(&evaluator);
}

Evaluation *evaluate_product_lists(const Top *top, const Strings *lists) {
    Arena *arena = top->tree->run->arena;
    Evaluator evaluator;
    Make *make = &evaluator.make;
    start(&evaluator, top, &(Strings){0});
    if (lists)
        make_set(make, make_variable(make, span_of("TL_LISTS")), span_of(join(arena, lists, " ")));
    evaluator.result->products =
        words_of(arena, make_expand_variable(make, "tl.list-products").start);
    return finish(&evaluator);
}

Digest evaluation_digest(const Evaluation *evaluation) {
    Hasher hasher;
    hasher_start(&hasher);
    EACH (name, evaluation->value_names) {
        hasher_add(&hasher, span_of(*name));
        hasher_add(&hasher, span_of(evaluation_value(evaluation, *name)));
    }
    return hasher_finish(&hasher);
}

const char *evaluation_value(const Evaluation *evaluation, const char *name) {
    return or_empty(map_get(&evaluation->values, name));
}

Strings evaluation_words(const Evaluation *evaluation, const char *name) {
    return words_of(evaluation->top->tree->run->arena, evaluation_value(evaluation, name));
}

Assignments evaluation_assignments(const Evaluation *evaluation, const char *name) {
    const Assignments *assignments = map_get(&evaluation->assignments, name);
    return assignments ? *assignments : (Assignments){0};
}

Location evaluation_origin(const Evaluation *evaluation, const char *name, const char *word) {
    Assignments assignments = evaluation_assignments(evaluation, name);
    Location where = {0};
    for (size_t i = 0; i < assignments.count && !where.file; i++)
        where = make_statement_find(assignments.items[i].statement, word);
    return where;
}

Location evaluation_last_assignment(const Evaluation *evaluation, const char *name) {
    Assignments assignments = evaluation_assignments(evaluation, name);
    return assignments.count ? assignments.items[assignments.count - 1].statement->where
                             : (Location){0};
}
