#include "cli/diff.h"

#include "base/path.h"
#include "cli/coverage.h"
#include "cli/lint_steps.h"
#include "files/disk_tree.h"

/* Waivers and baselines play no part: a change may bring its own, and the reviewer must still see
 * the finding. A device that no rule can judge still has access to compare. */
static Result *judge(Invocation *invocation, Judged *judged) {
    Run *run = invocation->run;
    Config *config = arena_copy(run->arena, invocation->config, sizeof *config);
    config->waivers = (Waivers){0};
    invocation->config = config;
    Result *result = lint_find(invocation, COMMAND_CHECK);
    if (!invocation->device)
        return NULL;
    if (result) {
        result_drop_repeats(result);
    } else {
        Strings lines = split(run->arena, run->error, '\n');
        judged->no_result_reason = lines.items[0];
        run_forget_error(run);
    }
    judged->analysis = invocation_analysis(invocation);
    judged->result = result;
    return result;
}

static bool is_binary_policy(Run *run, const char *path) {
    enum { MAGIC_BYTES = 4 };
    char start[MAGIC_BYTES + 1] = {0};
    FILE *stream = is_regular_file(path) ? fopen(path, "rb") : NULL;
    if (!stream)
        return false;
    size_t size = fread(start, 1, MAGIC_BYTES, stream);
    fclose(stream);
    return policy_is_binary(file_new(run->arena, path, start, size));
}

static bool judge_operand(Run *run, const Options *options, const char *path,
                          Invocation *invocation, Judged *judged) {
    Options *own = arena_copy(run->arena, options, sizeof *options);
    own->operands = (Strings){0};
    if (is_binary_policy(run, path))
        PUSH(run->arena, own->input.loose.policies, path);
    else
        PUSH(run->arena, own->operands, path);
    *invocation = invocation_new(disk_tree(run), own);
    if (invocation_read_config(invocation))
        judge(invocation, judged);
    return !run->error;
}

/* Both sides have the same paths, so an error must say which one it is about. */
static void blame_old_side(Run *run) {
    run->error = format(run->arena, "before the change: %s", run->error);
    EACH (fault, run->faults)
        fault->message = format(run->arena, "before the change: %s", fault->message);
}

static bool judge_change(Run *run, const Options *options, Invocation *invocations,
                         Judged *judged) {
    GitChange change = {0};
    if (!git_change_open(run, options->commit, &change))
        return false;
    if (!change.has_parent)
        return FAIL(run, "there is no earlier commit to compare with");
    Invocation *before = &invocations[0];
    Invocation *after = &invocations[1];
    *after = invocation_new(change.after, options);
    const char *path = invocation_find_config(after);
    const File *config = path ? change.after->read(change.after, path) : NULL;
    Result *result =
        !run->error && invocation_load_config(after, config) ? judge(after, &judged[1]) : NULL;
    if (run->error)
        return false;
    Coverage coverage = {0};
    coverage_add(&coverage, &change, after);
    if (!coverage_note_unread(&coverage, &change, after, result ? result : &(Result){0}))
        return false;
    if (result && change.is_empty_range)
        PUSH(run->arena, result->notices,
             format(run->arena, "the range %s holds no commit", options->commit));
    *before = invocation_new(change.before, options);
    before->target = after->targets.items;
    if (path && change.before->kind(change.before, path) != ENTRY_NONE)
        config = change.before->read(change.before, path);
    if (!run->error && invocation_load_config(before, config))
        judge(before, &judged[0]);
    if (run->error)
        blame_old_side(run);
    return !run->error;
}

static bool judge_both(Run *run, const Options *options, Invocation *invocations, Judged *judged) {
    if (options->is_staged && options->commit)
        return FAIL(run, "give only one of --staged and --commit");
    if (options->is_staged || options->commit)
        return judge_change(run, options, invocations, judged);
    if (options->operands.count != 2 || options->input.loose.policies.count)
        return FAIL(run, "diff compares two builds, as in 'diff OLD NEW', or a change in git, with "
                         "--staged or --commit");
    return judge_operand(run, options, options->operands.items[0], &invocations[0], &judged[0]) &&
           judge_operand(run, options, options->operands.items[1], &invocations[1], &judged[1]);
}

int command_diff(Run *run, const Options *options) {
    Invocation *invocations = NEW_ARRAY(run->arena, Invocation, 2);
    Judged judged[2] = {{0}};
    const Differences *changes = judge_both(run, options, invocations, judged)
                                     ? changes_find(&judged[0], &judged[1], options->checks_all)
                                     : NULL;
    if (!changes)
        return EXIT_NOT_CHECKED;
    Output *output = NULL;
    Report report = invocation_start_report(&invocations[1], &output);
    if (!output)
        return EXIT_NOT_CHECKED;
    options->format->write_changes(&report, changes);
    return output_flush(run, output) && output_commit(run, output) ? EXIT_CLEAN : EXIT_NOT_CHECKED;
}
