#include "cli/lint_change.h"

#include "base/background.h"
#include "cli/change_reach.h"
#include "cli/lint_fixes.h"
#include "cli/lint_steps.h"
#include "files/git_tree.h"
#include "findings/accepted.h"

static Result *find_before(Invocation *before, const File *later_config, RuleCommand command) {
    const char *path = later_config ? later_config->path : NULL;
    const File *config = later_config;
    if (path && before->tree->kind(before->tree, path) != ENTRY_NONE)
        config = before->tree->read(before->tree, path);
    Result *result = invocation_load_config(before, config) ? lint_find(before, command) : NULL;
    /* A baseline that the change itself adds is simply not there yet. */
    if (result)
        lint_apply_baseline(before, result);
    return result;
}

typedef struct {
    const GitChange *change;
    const Options *options;
    const File *config;
    RuleCommand command;
} Earlier;

/* Gives the error, which may be empty, and then the findings. */
static void lint_before(void *argument, Text *answer) {
    const Earlier *earlier = argument;
    Run separate = {.arena = answer->arena};
    Invocation before =
        invocation_new(git_tree_for(&separate, earlier->change->before), earlier->options);
    const Result *result = find_before(&before, earlier->config, earlier->command);
    const char *error = result ? "" : separate.error;
    text_append(answer, error, strlen(error) + 1);
    if (result)
        result_pack_keys(answer->arena, result, answer);
}

static void drop_inherited(Arena *arena, Span answer, Result *result) {
    if (!*answer.start) {
        result_drop_packed(arena, (Span){answer.start + 1, answer.length - 1}, result);
        return;
    }
    Strings lines = split(arena, answer.start, '\n');
    PUSH(arena, result->notices,
         format(arena,
                "the tree before this change cannot be checked (%s), so every finding that is not "
                "in the baseline counts as new",
                lines.items[0]));
}

int lint_change(Run *run, const Options *options, RuleCommand command) {
    if (options->write_baseline || (options->is_staged && options->commit))
        run_set_error(run, (Location){0},
                      "give only one of --staged, --commit and --write-baseline");
    GitChange change = {0};
    if (run->error || !git_change_open(run, options->commit, &change))
        return EXIT_NOT_CHECKED;
    Invocation invocation = invocation_new(change.after, options);
    const char *path = invocation_find_config(&invocation);
    const File *config = path ? change.after->read(change.after, path) : NULL;
    if (run->error)
        return EXIT_NOT_CHECKED;
    /* A program that asked for a report gets a real one. */
    if (options->format == FORMATS && !options->output && !change.is_empty_range &&
        !change_is_related(&change, options, config, command))
        return EXIT_CLEAN;
    /* The tree before the change is checked meanwhile, in case there are findings to compare. */
    Earlier earlier = {&change, options, config, command};
    Background *before =
        change.has_parent ? background_start(run->arena, lint_before, &earlier) : NULL;
    Result *result =
        invocation_load_config(&invocation, config) ? lint_find(&invocation, command) : NULL;
    if (!result)
        return lint_give_up(&invocation, command);
    if (!lint_apply_baseline(&invocation, result) || !change_note_unread(&change, result))
        return EXIT_NOT_CHECKED;
    if (change.is_empty_range)
        PUSH(run->arena, result->notices,
             format(run->arena, "the range %s holds no commit", options->commit));
    if (result->findings.count && before)
        drop_inherited(run->arena, background_finish(before), result);
    return lint_finish(&invocation, result, NULL);
}
