/* Each of several targets is judged in a child process, just as it would be alone, and so gives the
 * same findings. The children share their work through the cache. Only results come back, so our
 * memory does not grow with the number of targets. */
#include "cli/judging.h"

#include "base/parallel.h"
#include "cli/change_reach.h"
#include "cli/coverage.h"
#include "cli/earlier_run.h"
#include "cli/fix_steps.h"
#include "cli/lint_steps.h"
#include "cli/lost_makefiles.h"
#include "cli/unfinished.h"
#include "files/disk_tree.h"
#include "files/git_tree.h"
#include "findings/merging.h"
#include "findings/result_wire.h"

static Result *judge_one(Invocation *invocation, const Judging *judging, Coverage *coverage) {
    const GitChange *change = judging->change;
    invocation->tree_before = change && change->has_parent ? change->before : NULL;
    /* Among several targets, the other cores are busy already. */
    EarlierRun *earlier = change ? earlier_run_start(change, invocation, judging->config,
                                                     judging->command, !invocation->target)
                                 : NULL;
    Result *result = lint_find(invocation, judging->command);
    bool is_judged = result && (!change || change_keeps_makefiles(change, invocation)) &&
                     (judging->skips_baseline || lint_apply_baseline(invocation, result));
    if (change)
        coverage_add(coverage, change, invocation);
    if (change && is_judged)
        earlier_run_subtract(earlier, result);
    return is_judged ? result : NULL;
}

/* What a child sends back. */
typedef struct {
    TargetOutcome outcome;
    Result *result;
    Coverage coverage;
    Strings inputs; /* the keys of the run's */
} Answer;

/* Of a device, only what reports say of it. */
static void wire_device(Wire *wire, Device *device) {
    const char *vendor_policy = device->facts.vendor_policy;
    WIRE(wire, device->facts);
    wire_string(wire, &vendor_policy);
    device->facts.vendor_policy = vendor_policy;
    wire_string(wire, &device->policy.kind);
    device->policy.was_compiled = true;
    SourceBuild *build = wire_object(wire, device->build, sizeof *build);
    device->build = build;
    wire_string(wire, &build->variant);
    WIRE_LIST(wire, build->folders);
    EACH (folder, build->folders) {
        wire_string(wire, &folder->name);
        wire_string(wire, &folder->path);
    }
    WIRE_LIST(wire, build->variables);
    EACH (variable, build->variables) {
        wire_string(wire, &variable->name);
        wire_string(wire, &variable->value);
        wire_string(wire, &variable->origin);
    }
}

static void wire_answer(Wire *wire, const Rules *rules, Answer *answer) {
    Device *device = wire_object(wire, answer->outcome.device, sizeof *device);
    if ((answer->outcome.device = device))
        wire_device(wire, device);
    wire_strings(wire, &answer->outcome.errors);
    WIRE(wire, answer->outcome.may_have_fixes);
    if ((answer->result = wire_object(wire, answer->result, sizeof(Result))))
        wire_result(wire, rules, answer->result);
    wire_coverage(wire, &answer->coverage);
    wire_strings(wire, &answer->inputs);
}

typedef struct {
    const Invocation *invocation;
    const Judging *judging;
} Work;

static void judge_in_child(void *argument, size_t index, Text *out) {
    const Work *work = argument;
    const Judging *judging = work->judging;
    const GitChange *change = judging->change;
    const Options *options = work->invocation->options;
    Run *run = run_apart(out->arena);
    Invocation own =
        invocation_new(change ? git_tree_for(run, change->after) : disk_tree(run), options);
    own.target = &work->invocation->targets.items[index];
    Answer answer = {0};
    Invocation reading;
    if (change && !judging->needs_every_target &&
        !change_reaches(change, options, judging->config, judging->command, own.target, &reading)) {
        if (reading.tree)
            coverage_add(&answer.coverage, change, &reading);
    } else if (invocation_load_config(&own, judging->config) &&
               (answer.result = judge_one(&own, judging, &answer.coverage))) {
        answer.outcome.device = own.device;
        answer.outcome.may_have_fixes =
            options->format == FORMATS && fix_is_likely(&own, answer.result);
    } else {
        answer.outcome.errors = run_errors(run);
        if (!own.device && lint_shows_faults(&own, judging->command))
            answer.result = unfinished_result(run);
    }
    for (size_t i = 0; options->output && i < run->inputs.capacity; i++)
        if (run->inputs.slots[i].key)
            PUSH(run->arena, answer.inputs, run->inputs.slots[i].key);
    Wire wire = wire_to(out);
    wire_answer(&wire, NULL, &answer);
}

static Result *gather(Invocation *invocation, const Span *answers, Coverage *coverage) {
    Run *run = invocation->run;
    Arena *arena = run->arena;
    Rules rules = invocation->config->rules;
    COPY_ON_PUSH(rules);
    PUSH(arena, rules, (Rule *)&COMPILE_RULE);
    NamedResults results = {0};
    size_t checked = 0;
    size_t failed = 0;
    invocation->outcomes = (TargetOutcomes){0};
    EACH (target, invocation->targets) {
        Answer answer = {.outcome = {.name = target_name(arena, *target),
                                     .product = target_product(arena, *target),
                                     .variant = target_variant(*target)}};
        Wire wire = wire_from(arena, *answers++);
        wire_answer(&wire, &rules, &answer);
        PUSH(arena, invocation->outcomes, answer.outcome);
        if (answer.result && (answer.outcome.device || answer.result->findings.count))
            PUSH(arena, results, {answer.outcome.name, answer.result});
        checked += answer.outcome.device != NULL;
        failed += answer.outcome.errors.count > 0;
        coverage_join(arena, coverage, &answer.coverage);
        EACH (input, answer.inputs)
            map_add(arena, &run->inputs, *input);
    }
    Result *result = results_merge(arena, &results, checked == invocation->targets.count);
    result->unchecked_targets = failed;
    result->is_unfinished = failed && !checked;
    return result;
}

void judging_raise_errors(const Invocation *invocation) {
    Run *run = invocation->run;
    Map targets_by_error = {0};
    Strings errors = run_errors(run);
    size_t own_count = errors.count;
    EACH (outcome, invocation->outcomes) {
        EACH (error, outcome->errors) {
            Strings *targets = map_get(&targets_by_error, *error);
            if (!targets) {
                map_put(run->arena, &targets_by_error, *error, targets = NEW(run->arena, Strings));
                PUSH(run->arena, errors, *error);
            }
            PUSH(run->arena, *targets, outcome->name);
        }
    }
    if (errors.count > own_count)
        run_forget_error(run);
    for (size_t i = 0; errors.count > own_count && i < errors.count; i++) {
        const Strings *targets = map_get(&targets_by_error, errors.items[i]);
        run_add_fault(run, (Fault){.message = targets && targets->count < invocation->outcomes.count
                                                  ? format(run->arena, "%s\nin %s", errors.items[i],
                                                           join(run->arena, targets, ", "))
                                                  : errors.items[i]});
    }
}

static Result *judge_several(Invocation *invocation, const Judging *judging, Coverage *coverage) {
    Arena *arena = invocation->run->arena;
    Work work = {invocation, judging};
    if (judging->change && invocation->targets.count > 2 * parallel_width())
        change_read_ahead(judging->change, invocation->options, judging->config, judging->command,
                          &invocation->targets.items[0]);
    Result *result = gather(
        invocation,
        parallel_run(arena, "checking targets", invocation->targets.count, judge_in_child, &work),
        coverage);
    return result->is_unfinished && !result->findings.count ? NULL : result;
}

Result *judge_targets(Invocation *invocation, const Judging *judging) {
    Arena *arena = invocation->run->arena;
    const GitChange *change = judging->change;
    if (!invocation_find_targets(invocation))
        return NULL;
    Coverage coverage = {0};
    Result *result = invocation->targets.count > 1 ? judge_several(invocation, judging, &coverage)
                                                   : judge_one(invocation, judging, &coverage);
    if (!result || !change)
        return result;
    if (change->is_empty_range)
        PUSH(arena, result->notices,
             format(arena, "the range %s holds no commit", invocation->options->commit));
    return result->unchecked_targets || coverage_note_unread(&coverage, change, invocation, result)
               ? result
               : NULL;
}
