/* Fuzz targets for policy, contexts files and our own formats. */
#include "fuzz.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/io.h"
#include "checkout/m4_effects.h"
#include "checkout/policy_frame.h"
#include "checkout/release_config.h"
#include "checkout/soong.h"
#include "config/config.h"
#include "fixes/te_text.h"
#include "labels/path_order.h"
#include "labels/path_regex.h"
#include "policy/loader.h"
#include "properties/sysprop_file.h"
#include "properties/values.h"
#include "rules/built_in.h"
#include "statements/assertion_search.h"
#include "statements/declared_types.h"
#include "statements/missing_names.h"
#include "syntax/assertion_file.h"
#include "syntax/cil_reader.h"
#include "syntax/conf_reader.h"
#include "syntax/line_notes.h"

/* Parsed statements are also given their meaning, in the example platform. */
static const Policy *example_policy(void) {
    static Arena arena;
    static const Policy *policy;
    if (!policy) {
        Run run = {.arena = &arena};
        const File *file = io_read_file(&run, EXAMPLE_CIL);
        const char *refusal = NULL;
        if (file)
            policy = policy_finish(
                &run, policy_start_cil(&run, &(Files){.items = &file, .count = 1}, &(Spans){0}),
                &refusal);
        if (!policy)
            abort();
    }
    return policy;
}

static void evaluate(Resolver *resolver, const AccessStatement *assertion) {
    Violations violations = {0};
    resolver_violations(resolver, assertion, NULL, &violations);
    resolver_missing(resolver, assertion);
    /* The search and the plain test of one pair must agree. */
    EACH (violation, violations)
        if (!resolver_covers(resolver, assertion, violation->source, violation->target))
            abort();
}

static void evaluate_all(Run *run, ExprPool *pool, const Statements *statements) {
    Resolver *resolver = resolver_new(run, pool, example_policy(), statements);
    EACH (assertion, statements->assertions)
        if (!run->error)
            evaluate(resolver, assertion);
}

FUZZ(cil) {
    const File *files[] = {file};
    const Statements *statements = cil_read(run, pool, &(Files){.items = files, .count = 1});
    if (!statements)
        return;
    evaluate_all(run, pool, statements);
    cil_check_names(run, statements);
}

/* The quick compile, with the example's classes in place of checkpolicy's. */
static void take_statements(Run *run, const File *file, WrittenPolicy *written) {
    Policy *policy =
        written->has_rare_statement ? NULL : policy_of_types(run->arena, written->statements);
    if (!policy)
        return;
    policy_frame(run->arena, &(ExpandedSources){.conf = file, .written = written}, policy);
    policy->class_count = example_policy()->class_count;
    policy->classes = example_policy()->classes;
    policy->classes_by_name = example_policy()->classes_by_name;
    policy_take_transitions(run, policy, written->statements);
}

FUZZ(frame) {
    WrittenPolicy *written = conf_read(run, pool, file, &(Map){0});
    if (written)
        take_statements(run, file, written);
}

FUZZ(sources) {
    line_notes_add(run->arena, file);
    Map sources = {0};
    map_put(run->arena, &sources, "a.te", file);
    const WrittenPolicy *written = conf_read(run, pool, file, &sources);
    if (written)
        evaluate_all(run, pool, written->statements);
}

FUZZ(assertion_file) {
    const AssertionFile *rules = assertion_file_read(run, pool, encoding_decode(run->arena, file));
    if (!rules)
        return;
    Resolver *resolver = resolver_new(run, pool, example_policy(), NULL);
    EACH (assertion, rules->assertions)
        evaluate(resolver, &assertion->statement);
}

FUZZ(contexts) {
    PropertyContexts *contexts = contexts_new(run->arena, file->size % 2);
    contexts_add_file(contexts, file, NULL);
    EACH (entry, contexts->entries)
        property_value_has_type((*entry)->context,
                                contexts_lookup(contexts, (*entry)->name).value_type);
}

FUZZ(prop_file) {
    PropLines lines = prop_file_read(run->arena, file, file->size % 3 ? NULL : "ro.*");
    EACH (line, lines) {
        property_name_is_legal(line->name);
        property_value_has_type(line->value, line->name);
        if (!utf8_is_valid(span_of(excerpt(run->arena, span_of(line->value)))))
            abort();
    }
}

FUZZ(rc_file) {
    rc_file_read(run->arena, file);
}

FUZZ(config) {
    static Arena arena;
    static Rules built_in;
    if (!built_in.count)
        rules_add_built_in(&(Run){.arena = &arena}, &(ExprPool){.arena = &arena}, &built_in);
    config_load(run, pool, &built_in, file);
}

/* Whatever opens must open again once it is written back. */
FUZZ(baseline) {
    Baseline baseline = {0};
    if (!baseline_read(run, file, &baseline))
        return;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    baseline_write(run->arena, &baseline, stream);
    fclose(stream);
    if (!baseline_read(run, file_new(run->arena, "written", text, size), &(Baseline){0}))
        abort();
    free(text);
}

typedef struct {
    Tree tree;
    File *file;
} OneFileTree;

static File *read_the_file(Tree *tree, const char *path) {
    (void)path;
    return ((OneFileTree *)tree)->file;
}

FUZZ(soong) {
    OneFileTree one = {{.run = run, .read = read_the_file}, file};
    soong_read(&one.tree, file->path, &(Board){0});
}

static EntryKind kind_by_dot(Tree *tree, const char *path) {
    (void)tree;
    return strchr(path, '.') ? ENTRY_FILE : ENTRY_FOLDER;
}

static Strings list_one_flag(Tree *tree, const char *folder) {
    (void)folder;
    return table_strings(tree->run->arena, (const char *[]){"RELEASE_A.textproto", NULL});
}

/* Every file of build/release has the same text. */
FUZZ(release_config) {
    OneFileTree one = {
        {.run = run, .kind = kind_by_dot, .list = list_one_flag, .read = read_the_file}, file};
    release_config_read(&one.tree, "top", "a", &(Board){0});
}

/* What reads a .te file before m4 does, and m4's trace. */
FUZZ(te_text) {
    m4_effects_read(run->arena, file_span(file), 2);
    te_statements(run->arena, file);
}

static bool some_piece_matches(Run *run, const Label *label, const char *path) {
    for (Span piece = {label->name, 1}; label->name[piece.length - 1]; piece.length++)
        if (pattern_matches_once_from_start(run, piece, path, label->where))
            return true;
    return false;
}

FUZZ(file_contexts) {
    static const char *const paths[] = {"/vendor/bin/hw/fan", "/data/vendor/", "/system"};
    Labels labels = {0};
    labels_read_paths(marked_lines(run->arena, file, NULL), &labels);
    Labels sorted = labels_sorted(run->arena, &labels, true);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        labels_anchor(run, &sorted, paths[i]);
        labels_matching(run, &labels, paths[i], "--", SIZE_MAX);
        EACH (label, sorted) {
            /* The shortcuts by text must never change an answer. */
            if (path_regex_reaches(run, (*label)->name, paths[i], ANDROID_11, (*label)->where) !=
                    some_piece_matches(run, *label, paths[i]) &&
                !run->error)
                abort();
            if (pattern_matches_once(run, span_of((*label)->name), paths[i], (*label)->where) &&
                !strstr(paths[i], (*label)->required_text))
                abort();
        }
    }
    labels_read_services(marked_lines(run->arena, file, NULL), &labels);
    labels_find_service(&labels, "fan");
}

FUZZ(seapp_contexts) {
    SeappContexts contexts = {0};
    seapp_read(marked_lines(run->arena, file, NULL), ANDROID_12, &contexts);
    seapp_read(marked_lines(run->arena, file, NULL), ANDROID_16, &contexts);
    EACH (entry, contexts.entries)
        seapp_identity(run->arena, *entry);
}

FUZZ(mac_permissions) {
    MacPermissions permissions = {0};
    mac_permissions_read(run->arena, file, &permissions);
    mac_permissions_read_keys(run->arena, file, &permissions);
    EACH (signer, permissions.signers)
        signer_fault(run->arena, &permissions, signer);
}

FUZZ(sysprop) {
    sysprop_file_read(run->arena, file, &(Sysprops){0});
}
