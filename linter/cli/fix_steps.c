#include "cli/fix_steps.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "cli/lint_steps.h"
#include "files/disk_tree.h"
#include "fixes/unified_diff.h"
#include "fixes/writing.h"
#include "input/product_search.h"

bool fix_check_options(Run *run, const Options *options) {
    if (options->wants_patch + options->wants_fix + (options->write_baseline != NULL) > 1)
        return FAIL(run, "give only one of --patch, --fix and --write-baseline");
    if (options->wants_patch && options->format != FORMATS)
        return FAIL(run, "--patch prints a diff, so it takes no --format");
    if (options->wants_fix && (options->is_staged || options->commit))
        return FAIL(run, "--fix changes the files on disk, which --staged and --commit do not "
                         "read; leave those out, or use --patch");
    return true;
}

typedef struct {
    const Invocation *invocation;
    Targets targets;
} Neighbours;

static void add_target(Arena *arena, Targets *targets, Map *seen, Target target) {
    if (map_add(arena, seen,
                format(arena, "%s %s", or_empty(target_product(arena, target)),
                       target_variant(target))))
        PUSH(arena, *targets, target);
}

/* Before files change, the checkout's other products have a say too. A mere offer does not wait for
 * them. */
static Targets neighbours_of(void *context) {
    Neighbours *neighbours = context;
    const Invocation *invocation = neighbours->invocation;
    Arena *arena = invocation->run->arena;
    if (neighbours->targets.count)
        return neighbours->targets;
    InputRequest request = invocation_request(invocation);
    Targets products = invocation->targets;
    COPY_ON_PUSH(products);
    if (wants_fixes(invocation->options) && request_reads_makefiles(&request)) {
        Strings names =
            products_of_repository(disk_tree(run_apart(arena)), &request, &(Strings){0});
        EACH (name, names)
            PUSH(arena, products, {*name, NULL});
    }
    Map seen = {0};
    EACH (target, products) {
        add_target(arena, &neighbours->targets, &seen, (Target){target->product, "user"});
        add_target(arena, &neighbours->targets, &seen, (Target){target->product, "userdebug"});
        add_target(arena, &neighbours->targets, &seen, *target);
    }
    return neighbours->targets;
}

/* What --select and --ignore leave out can still break a build. */
static bool load_sources(void *context, const Target *target, bool is_own, Loaded *loaded) {
    Run *run = loaded->tree->run;
    Options *options =
        arena_copy(run->arena, ((Neighbours *)context)->invocation->options, sizeof(Options));
    options->selected = options->ignored = (Strings){0};
    Invocation *invocation = NEW(run->arena, Invocation);
    *invocation = invocation_new(loaded->tree, options);
    invocation->target = target;
    invocation->skips_user_policy = !is_own;
    Result *result = invocation_read_config(invocation) ? lint_find(invocation, COMMAND_ALL) : NULL;
    if (!result || !lint_apply_baseline(invocation, result))
        return false;
    result_sort(run->arena, result);
    *loaded = (Loaded){loaded->tree, invocation_analysis(invocation), result, invocation->config};
    return true;
}

bool fix_start(Invocation *invocation, const Result *known, FixJob *job) {
    Run *run = invocation->run;
    Arena *arena = run->arena;
    const Options *options = invocation->options;
    if (invocation->device && !invocation->device->build)
        return FAIL(run, "%s works only on sources", options->wants_fix ? "--fix" : "--patch");
    Repository *repository = NEW(arena, Repository);
    *repository = repository_find(arena, invocation->device);
    Loaded start = {invocation->tree, invocation->device ? invocation_analysis(invocation) : NULL,
                    known, invocation->config};
    Neighbours *neighbours =
        arena_copy(arena, &(Neighbours){.invocation = invocation}, sizeof *neighbours);
    Target own = invocation_target(invocation);
    if (invocation->device)
        own.variant = invocation->device->build->variant;
    *job = (FixJob){.trial = trial_new(start, own, repository,
                                       (TrialLoader){neighbours, load_sources, neighbours_of},
                                       wants_fixes(options) ? LIMIT_FIX_LOADS : LIMIT_OFFER_LOADS),
                    .repository = repository};
    run_forget_error(run);
    const char *const own_files[] = {invocation_find_config(invocation),
                                     options->baseline ? options->baseline
                                                       : invocation->config->baseline};
    for (size_t i = 0; i < COUNT_OF(own_files); i++)
        if (own_files[i])
            PUSH(arena, job->own_files, own_files[i]);
    return true;
}

bool fix_is_likely(Invocation *invocation, const Result *result) {
    FixJob job;
    return invocation->device->build && equal(invocation->options->command, "check") &&
           result->findings.count && fix_start(invocation, result, &job) && may_offer_fixes(&job);
}

bool fix_finish(Invocation *invocation, const FixJob *job) {
    Run *run = invocation->run;
    const EditedFiles *changes = trial_changes(job->trial);
    Output *output = NULL;
    /* A report that cannot be started must stop the run before any file changes. */
    Report report = invocation_start_report(invocation, &output);
    if (!output)
        return false;
    if (invocation->options->wants_fix) {
        Strings lines = edited_files_split_links(run->arena, changes);
        if (!edited_files_write(run, changes, job->repository->top))
            return false;
        EACH (line, lines)
            fprintf(stderr, "treble-lint: %s\n", log_safe(run->arena, span_of(*line)));
        return true;
    }
    unified_diff_write(run->arena, changes, job->repository->top, report.out);
    return output_flush(run, output) && output_commit(run, output);
}
