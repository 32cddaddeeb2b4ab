#include "cli/unfinished.h"

const Rule COMPILE_RULE = {
    .id = "policy-does-not-compile",
    .summary = "The policy does not compile, so no rule was checked.",
    .help = "Fix this error and run treble-lint again. There may be more findings behind it.",
    .is_built_in = true,
    .severity = SEVERITY_ERROR,
    .kind = RULE_CODED,
};

static void add_fault(Arena *arena, const Fault *fault, Result *result) {
    if (!fault->where.file)
        return;
    Finding finding = {
        .rule = &COMPILE_RULE,
        .severity = SEVERITY_ERROR,
        .headline = fault->message,
        .gate = "the policy does not compile, so this run is unfinished",
        .subject = span_copy(arena, span_trim(file_line(fault->where.file, fault->where.line))),
        .where = fault->where,
    };
    finding_relate(arena, &finding, "the other line", fault->other, false);
    PUSH(arena, result->findings, arena_copy(arena, &finding, sizeof finding));
}

Result *unfinished_result(Run *run) {
    Arena *arena = run->arena;
    Result *result = NEW(arena, Result);
    result->is_unfinished = true;
    PUSH(arena, result->rules_run, &COMPILE_RULE);
    EACH (fault, run->faults)
        add_fault(arena, fault, result);
    if (!run->faults.count)
        EACH (fault, run->faults_in_error)
            add_fault(arena, fault, result);
    return result;
}

void unfinished_report(Invocation *invocation) {
    Run *run = invocation->run;
    Result *result = unfinished_result(run);
    if (!result->findings.count)
        return;
    result_sort(run->arena, result);
    result_finish(result);
    const char *error = run->error;
    run->error = NULL;
    Output *output = NULL;
    Report report = invocation_start_report(invocation, &output);
    report.result = result;
    report.device_name = report.device_name ? report.device_name : "unfinished";
    if (output)
        invocation->options->format->write_findings(&report);
    if (output && output_flush(run, output))
        output_commit(run, output);
    run->error = run->error ? format(run->arena, "%s\n%s", error, run->error) : error;
}
