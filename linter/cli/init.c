#include "cli/init.h"

#include "base/encoding.h"
#include "base/path.h"
#include "base/progress.h"
#include "cli/init_hook.h"
#include "cli/judging.h"
#include "cli/lint_steps.h"
#include "files/disk_tree.h"
#include "input/product_search.h"
#include "makefiles/checkout_top.h"

#include <errno.h>

#define BASELINE_NAME ".treble-lint-baseline.yaml"

/* The lunch targets' release comes from the shell, if lunch has set one. */
static Strings find_products(Tree *tree, const Options *options, Strings *left_out) {
    Arena *arena = tree->run->arena;
    Strings products = products_of_repository(tree, &options->input, left_out);
    const char *release = or_empty(getenv("TARGET_RELEASE"));
    EACH (product, products)
        if (*release)
            *product = format(arena, "%s-%s-user", *product, release);
    return products;
}

static void add_scalar(Text *text, const char *value) {
    bool is_plain = is_letter(*value) || *value == '.';
    for (const char *c = value; *c; c++)
        is_plain &= is_letter(*c) || is_digit(*c) || strchr("_-./", *c);
    text_add(text, is_plain ? "" : "'");
    for (; *value; value++)
        text_append(text, *value == '\'' ? "''" : value, *value == '\'' ? 2 : 1);
    text_add(text, is_plain ? "\n" : "'\n");
}

static void add_products(Text *text, const Strings *products) {
    if (products->count)
        text_add(text, products->count == 1 ? "product: " : "product:\n");
    EACH (product, *products) {
        text_add(text, products->count == 1 ? "" : "  - ");
        add_scalar(text, *product);
    }
}

/* The file is shared, so its paths must hold in everybody's checkout. */
static void add_paths(Text *text, Tree *tree, const char *key, const Strings *paths) {
    Arena *arena = text->arena;
    Top top;
    if (!paths->count || !top_find(tree, &top))
        return;
    text_printf(text, "%s:\n", key);
    EACH (path, *paths) {
        bool is_from_top = !is_regular_file(*path) && top_kind(&top, *path) == ENTRY_FILE;
        const char *opens = is_from_top ? top_path_of(&top, *path) : *path;
        text_add(text, "  - ");
        add_scalar(text,
                   path_relative(
                       arena, top.real_working_directory,
                       path_normalize(arena, path_join(arena, top.real_working_directory, opens))));
    }
}

static const File *draft_config(Tree *tree, const Options *options, const Strings *products) {
    Text text = {.arena = tree->run->arena};
    const MakefilesRequest *request = &options->input.makefiles;
    text_add(&text, "version: 1\nall: true\n");
    add_products(&text, products);
    if (!products->count && !names_makefiles(request))
        text_add(&text, "sources: {platform: .}\n");
    add_paths(&text, tree, "product-makefiles", &request->product_makefiles);
    add_paths(&text, tree, "board-makefiles", &request->board_makefiles);
    Strings variants = split(text.arena, or_empty(options->input.checkout.variant), ',');
    bool names_variant = options->operands.count && strchr(options->operands.items[0], '-');
    if (variants.count)
        text_printf(&text, variants.count > 1 ? "variant: [%s]\n" : "variant: %s\n",
                    join(text.arena, &variants, ", "));
    else if (!names_variant)
        text_add(&text, "variant: [user, userdebug]\n");
    text_add(&text, "baseline: " BASELINE_NAME "\n");
    return file_new(text.arena, CONFIG_NAME, text_string(&text), text.length);
}

typedef struct {
    Tree *tree;
    const Options *options;
    Options as_configured;
    Strings products;
    Strings left_out; /* PRODUCT: why */
    Judging judging;
    Invocation invocation;
} Setup;

static Result *judge_draft(Setup *setup) {
    setup->judging =
        (Judging){COMMAND_CHECK, draft_config(setup->tree, setup->options, &setup->products),
                  .skips_baseline = true};
    setup->invocation = invocation_new(setup->tree, &setup->as_configured);
    return invocation_load_config(&setup->invocation, setup->judging.config)
               ? judge_targets(&setup->invocation, &setup->judging)
               : NULL;
}

static void leave_out_failures(Setup *setup) {
    Arena *arena = setup->tree->run->arena;
    Strings kept = {0};
    EACH (product, setup->products) {
        const char *name = target_product(arena, (Target){*product, NULL});
        const TargetOutcome *failed = NULL;
        EACH (outcome, setup->invocation.outcomes)
            if (!failed && outcome->errors.count && equal(outcome->product, name))
                failed = outcome;
        if (!failed) {
            PUSH(arena, kept, *product);
            continue;
        }
        const char *error = failed->errors.items[0];
        PUSH(arena, setup->left_out,
             format(arena, "%s, as %s cannot be checked: %.*s", name, failed->name,
                    (int)strcspn(error, "\n"), error));
    }
    setup->products = kept;
}

/* A product that was named must load. Of those that we found, one must. */
static Result *choose_products(Setup *setup) {
    const Options *options = setup->options;
    Run *run = setup->tree->run;
    if (options->operands.count > 1)
        run_set_error(run, (Location){0}, "unexpected argument '%s': put commas between products",
                      options->operands.items[1]);
    if (run->error)
        return NULL;
    bool is_named = options->operands.count || names_makefiles(&options->input.makefiles);
    bool is_platform = setup->tree->kind(setup->tree, "private/security_classes") != ENTRY_NONE;
    if (top_find(setup->tree, &(Top){0}))
        setup->products =
            is_named
                ? split(run->arena, options->operands.count ? options->operands.items[0] : "", ',')
                : find_products(setup->tree, options, &setup->left_out);
    /* With no product at hand, the platform's own repository is checked by itself. */
    if (is_platform && !is_named && !setup->products.count) {
        run_forget_error(run);
    }
    Result *result = run->error ? NULL : judge_draft(setup);
    if (result && result->unchecked_targets && !is_named) {
        leave_out_failures(setup);
        result = setup->products.count ? judge_draft(setup) : NULL;
    }
    if (setup->invocation.run)
        judging_raise_errors(&setup->invocation);
    return run->error ? NULL : result;
}

/* A note fails nothing, and most are about the platform's own policy. */
static void drop_notes(Result *result) {
    size_t kept = 0;
    EACH (finding, result->findings)
        if ((*finding)->severity != SEVERITY_NOTE)
            result->findings.items[kept++] = *finding;
    result->findings.count = kept;
}

static void print_outcome(const Setup *setup, const Result *result, bool has_new_baseline) {
    Arena *arena = setup->tree->run->arena;
    const Strings *products = &setup->products;
    size_t accepted = result->baselined.count;
    progress_end();
    printf("Wrote " CONFIG_NAME " for %s.\n",
           printable(arena,
                     span_of(products->count ? join(arena, products, ", ") : "those makefiles")));
    EACH (line, setup->left_out)
        printf("Left out %s\n", printable(arena, span_of(*line)));
    if (has_new_baseline)
        printf("Wrote " BASELINE_NAME ", which accepts today's %zu finding%s.\n", accepted,
               plural(accepted));
    else
        puts("Kept " BASELINE_NAME ".");
    EACH (notice, result->notices)
        printf("notice: %s\n", printable(arena, span_of(*notice)));
    puts("Commit both files. 'treble-lint check' now reports what is new.");
}

/* Nothing is written unless the device can be checked. */
static bool write_files(Tree *tree, const Options *options) {
    Run *run = tree->run;
    Setup setup = {tree, options,
                   .as_configured = {.command = options->command, .format = FORMATS}};
    Result *result = choose_products(&setup);
    if (!result)
        return false;
    drop_notes(result);
    bool needs_baseline = tree->kind(tree, BASELINE_NAME) == ENTRY_NONE;
    Output *baseline =
        needs_baseline ? lint_prepare_baseline(&setup.invocation, BASELINE_NAME, result) : NULL;
    Output *output = run->error ? NULL : output_open(run, CONFIG_NAME);
    if (!output)
        return false;
    fputs(setup.judging.config->data, output_stream(output));
    if ((baseline && !output_flush(run, baseline)) || !output_flush(run, output) ||
        (baseline && !output_commit(run, baseline)) || !output_commit(run, output))
        return false;
    print_outcome(&setup, result, needs_baseline);
    return true;
}

int command_init(Run *run, const Options *options) {
    Tree *tree = disk_tree(run);
    Hook hook = {0};
    if (options->wants_hook && !hook_prepare(run, &hook))
        return EXIT_NOT_CHECKED;
    bool only_wants_hook = options->wants_hook && !options->operands.count &&
                           !names_makefiles(&options->input.makefiles) &&
                           !options->input.checkout.variant;
    if (tree->kind(tree, CONFIG_NAME) == ENTRY_NONE)
        write_files(tree, options);
    else if (!only_wants_hook)
        run_set_error(run, (Location){0},
                      CONFIG_NAME
                      " is there already, and init replaces nothing; edit it, or delete it first");
    const char *outcome = options->wants_hook && !run->error ? hook_install(run, &hook) : NULL;
    if (outcome)
        puts(printable(run->arena, span_of(outcome)));
    if (fflush(stdout) != 0)
        run_set_error(run, (Location){0}, "standard output: cannot write: %s", strerror(errno));
    return run->error ? EXIT_NOT_CHECKED : EXIT_CLEAN;
}
