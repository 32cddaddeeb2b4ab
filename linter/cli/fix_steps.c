#include "cli/fix_steps.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "cli/lint_steps.h"
#include "fixes/unified_diff.h"
#include "fixes/writing.h"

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

/* What --select and --ignore leave out can still break a build. */
static bool load_sources(const void *context, const char *variant, Loaded *loaded) {
    Run *run = loaded->tree->run;
    Options *options = arena_copy(run->arena, context, sizeof(Options));
    options->selected = options->ignored = (Strings){0};
    options->input.checkout.variant = variant ? variant : options->input.checkout.variant;
    Invocation *invocation = NEW(run->arena, Invocation);
    *invocation = invocation_new(loaded->tree, options);
    invocation->skips_user_policy = variant != NULL;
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
    *job = (FixJob){.trial = trial_new(start, repository, load_sources, options,
                                       wants_fixes(options) ? LIMIT_FIX_LOADS : LIMIT_OFFER_LOADS),
                    .repository = repository};
    run->error = NULL;
    run->faults.count = 0;
    const char *const own_files[] = {invocation_find_config(invocation),
                                     options->baseline ? options->baseline
                                                       : invocation->config->baseline};
    for (size_t i = 0; i < COUNT_OF(own_files); i++)
        if (own_files[i])
            PUSH(arena, job->own_files, own_files[i]);
    return true;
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
