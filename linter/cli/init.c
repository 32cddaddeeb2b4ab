#include "cli/init.h"

#include "base/encoding.h"
#include "base/path.h"
#include "cli/init_hook.h"
#include "cli/lint_steps.h"
#include "files/disk_tree.h"
#include "makefiles/checkout_top.h"
#include "makefiles/products.h"

#include <errno.h>

#define BASELINE_NAME ".treble-lint-baseline.yaml"

static bool choose_product(Tree *tree, const Options *options, MakefilesRequest *request) {
    enum { MOST_NAMED = 40 };
    Run *run = tree->run;
    Top top;
    if (options->operands.count > 1)
        return FAIL(run, "unexpected argument '%s': init takes one product",
                    options->operands.items[1]);
    request->product = options->operands.count ? options->operands.items[0] : NULL;
    if (!top_find(tree, &top) || names_makefiles(request))
        return !run->error;
    Strings products = products_nearby(tree);
    const char *lunched = or_empty(getenv("TARGET_PRODUCT"));
    /* The shell may still be set up for the device of another repository. */
    if (*lunched && (!products.count || strings_contain(&products, lunched)))
        request->product = lunched;
    else if (products.count == 1)
        request->product = products.items[0];
    else if (products.count)
        return FAIL(run, "name the product: treble-lint init NAME\nthe products here: %s",
                    join_some(run->arena, &products, MOST_NAMED));
    const char *release = or_empty(getenv("TARGET_RELEASE"));
    if (request->product == lunched && *release)
        request->product = format(run->arena, "%s-%s-user", lunched, release);
    return request->product ||
           FAIL(run, "no AndroidProducts.mk here names a product; name one that uses this tree, or "
                     "give --product-makefile and --board-makefile");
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

static const File *draft_config(Tree *tree, const Options *options) {
    Text text = {.arena = tree->run->arena};
    MakefilesRequest request = options->input.makefiles;
    if (!choose_product(tree, options, &request))
        return NULL;
    text_add(&text, "version: 1\nall: true\n");
    if (request.product) {
        text_add(&text, "product: ");
        add_scalar(&text, request.product);
    }
    add_paths(&text, tree, "product-makefiles", &request.product_makefiles);
    add_paths(&text, tree, "board-makefiles", &request.board_makefiles);
    if (options->input.checkout.variant)
        text_printf(&text, "variant: %s\n", options->input.checkout.variant);
    text_add(&text, "baseline: " BASELINE_NAME "\n");
    return file_new(text.arena, CONFIG_NAME, text_string(&text), text.length);
}

static void print_outcome(const Invocation *invocation, const Result *result, size_t accepted,
                          bool has_new_baseline) {
    Arena *arena = invocation->run->arena;
    printf("Wrote " CONFIG_NAME " for the device %s.\n",
           printable(arena, span_of(invocation->device->name)));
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
    const File *config = draft_config(tree, options);
    Options as_configured = {.command = options->command};
    Invocation invocation = invocation_new(tree, &as_configured);
    Result *result = config && invocation_load_config(&invocation, config)
                         ? lint_find(&invocation, COMMAND_CHECK)
                         : NULL;
    if (!result)
        return false;
    bool needs_baseline = tree->kind(tree, BASELINE_NAME) == ENTRY_NONE;
    Output *baseline =
        needs_baseline ? lint_prepare_baseline(&invocation, BASELINE_NAME, result) : NULL;
    Output *output = run->error ? NULL : output_open(run, CONFIG_NAME);
    if (!output)
        return false;
    fputs(config->data, output_stream(output));
    if ((baseline && !output_flush(run, baseline)) || !output_flush(run, output) ||
        (baseline && !output_commit(run, baseline)) || !output_commit(run, output))
        return false;
    print_outcome(&invocation, result, result->baselined, needs_baseline);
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
