/* Fuzz targets for makefiles and Android.bp files. */
#include "fuzz.h"

#include "base/limits.h"
#include "make/make.h"
#include "make/parser.h"
#include "makefiles/gap_effects.h"
#include "makefiles/mistyped.h"
#include "makefiles/modules.h"

/* A checkout with one folder, "d", and one file, "f", which holds the input. */
static EntryKind kind(Make *make, const char *name, bool follows_links) {
    (void)make, (void)follows_links;
    return equal(name, "d") ? ENTRY_FOLDER : ends_with(name, "f") ? ENTRY_FILE : ENTRY_NONE;
}

static Strings list(Make *make, const char *name) {
    return split(&make->arena, kind(make, name, true) ? "f" : "", ' ');
}

static const File *read_file(Make *make, const char *name) {
    return kind(make, name, true) == ENTRY_FILE ? ((const Makefile *)make->context)->file : NULL;
}

static void include(Make *make, const char *pattern, bool is_optional) {
    if (!is_optional && equal(pattern, "f"))
        make_run_file(make, make->context);
}

static void read_unset(Make *make, Span name) {
    if (span_is(name, "U"))
        make_add_gap(make, GAP_OTHER, "unknown");
}

static void note(Make *make, const MakeNote *note) {
    GapEffects effects = {.arena = &make->arena};
    if (make->doubt.unknown)
        gap_effects_add(&effects, make->doubt.unknown, note->statement, NULL);
}

static void refuse(Make *make, const char *message, Doubt doubt, MakeStop refusal) {
    if (!doubt.unknown && refusal == MAKE_STOP_INVALID)
        make_fail(make, "%s", message);
}

static void evaluate(Run *run, const File *file) {
    enum { STEPS = 200000 };
    if (memchr(file->data, '\0', file->size))
        return;
    Makefile *makefile = makefile_parse(run->arena, "device/a.mk", file);
    makefile_add_mistyped(run->arena, makefile, &(Strings){0});
    if (makefile_statement_at(makefile, 2))
        make_statement_find(makefile_statement_at(makefile, 2), "a");
    Make make;
    make_start(&make, run,
               &(MakeHost){"/top", list, list, kind, read_file, include, read_unset, note, refuse},
               makefile);
    make.steps = LIMIT_MAKE_STEPS - STEPS;
    make_run_file(&make, makefile);
    if (make.depth || make.buffers_used)
        abort();
    make_free(&make);
}

FUZZ(makefile) {
    evaluate(run, file);
}

FUZZ(shell) {
    const char *text = format(run->arena, "X := $(shell %s)\n", file->data);
    evaluate(run, file_new(run->arena, "a.mk", text, strlen(text)));
}

FUZZ(modules) {
    modules_of_blueprint(run->arena, "device", file);
    Map board = {0};
    map_put(run->arena, &board, "TARGET_DEVICE", "kite");
    modules_of_makefile(run->arena, "device", file, &board);
}
