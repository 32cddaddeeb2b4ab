#include "cli/lint_steps.h"

#include "base/encoding.h"
#include "base/path.h"
#include "checks/other_policies.h"
#include "checks/run_rules.h"
#include "cli/rule_files.h"
#include "cli/unfinished.h"
#include "denials/call_advice.h"
#include "files/file_kind.h"
#include "findings/accepted.h"

#include <time.h>

static bool check_ids(Invocation *invocation, const CheckRequest *request) {
    const Strings *const lists[] = {&request->selected, &request->ignored};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (id, *lists[i]) {
            const Rule *rule =
                rules_require(invocation->run, &invocation->config->rules, *id, (Location){0});
            if (!rule)
                return false;
            if (lists[i] == &request->selected && !rule_runs_in(rule, request->command))
                return FAIL(
                    invocation->run,
                    "--select %s: the command '%s' does not run that rule; check --all does", *id,
                    invocation->options->command);
        }
    }
    return true;
}

const char *lint_today(Arena *arena) {
    struct tm now = {0};
    gmtime_r(&(time_t){time(NULL)}, &now);
    return format(arena, "%04d-%02d-%02d", now.tm_year + 1900, now.tm_mon + 1, now.tm_mday);
}

static const char *baseline_path(const Invocation *invocation) {
    if (invocation->options->ignores_accepted)
        return NULL;
    return invocation->options->baseline ? invocation->options->baseline
                                         : invocation->config->baseline;
}

static RuleCommand widened(const Invocation *invocation, RuleCommand command) {
    bool checks_all = invocation->options->checks_all || invocation->config->checks_all;
    return command == COMMAND_CHECK && checks_all ? COMMAND_ALL : command;
}

static DeviceNeeds needs_of(const Rules *rules, RuleCommand command) {
    if (command == COMMAND_NEVERALLOW)
        return NEEDS_POLICY;
    EACH (rule, *rules)
        if ((*rule)->demands.count && rule_runs_in(*rule, command))
            return NEEDS_PROCESS_LABELS;
    return NEEDS_PROPERTIES;
}

static bool load_input(Invocation *invocation, CheckRequest *request) {
    if (request->command == COMMAND_CHECK && invocation->options->assertion_files.count)
        return FAIL(invocation->run, "--rules needs check --all, or the command neverallow");
    if (request->command != COMMAND_CHECK && !rule_files_read(invocation, request))
        return false;
    invocation->is_for_rules = true;
    invocation->checks_all = request->command == COMMAND_ALL;
    return invocation_load_device(invocation, 0,
                                  needs_of(&invocation->config->rules, request->command));
}

void lint_read_input(Invocation *invocation, RuleCommand command) {
    invocation->only_reads = true;
    load_input(invocation, &(CheckRequest){.command = widened(invocation, command)});
    if (baseline_path(invocation))
        invocation->tree->read(invocation->tree, baseline_path(invocation));
}

Result *lint_find(Invocation *invocation, RuleCommand command) {
    Run *run = invocation->run;
    CheckRequest *request = &(CheckRequest){.command = widened(invocation, command),
                                            .selected = invocation->options->selected,
                                            .ignored = invocation->options->ignored};
    if (!check_ids(invocation, request) || !load_input(invocation, request) ||
        (request->command != COMMAND_CHECK && !rule_platforms_read(invocation, request)))
        return NULL;
    if (request->assertion_files.count && invocation->device->facts.has_older_vendor) {
        DevicePolicy *system = NEW(run->arena, DevicePolicy);
        if (!device_policy_of_system(run, &invocation->pool, &invocation->device->policy, system))
            return NULL;
        request->system_policy = system;
    }
    Analysis *analysis = invocation_analysis(invocation);
    Result *result = run_rules(analysis, request);
    if (!result || !add_other_policy_findings(analysis, request, result))
        return NULL;
    advise_on_calls(analysis, &result->findings);
    return invocation->options->ignores_accepted ||
                   result_apply_waivers(run, &invocation->config->waivers, lint_today(run->arena),
                                        result)
               ? result
               : NULL;
}

bool lint_apply_baseline(Invocation *invocation, Result *result) {
    const char *path = baseline_path(invocation);
    if (!path) {
        result_drop_repeats(result);
        return true;
    }
    const File *file = config_check_path(invocation->run, invocation->config, path)
                           ? invocation->tree->read(invocation->tree, path)
                           : NULL;
    Baseline baseline = {0};
    if (!file || !files_check_no_conflict(invocation->run) ||
        !baseline_read(invocation->run, file, &baseline)) {
        config_locate_error(invocation->run, invocation->config);
        return false;
    }
    result_apply_baseline(invocation->run->arena, &invocation->config->rules, &baseline, result);
    return true;
}

/* The earlier file's entries for other rules are kept, and what is no baseline is not replaced. */
Output *lint_prepare_baseline(Invocation *invocation, const char *path, Result *result) {
    Run *run = invocation->run;
    const Options *options = invocation->options;
    if (options->output &&
        equal(path_real(run->arena, options->output), path_real(run->arena, path))) {
        run_set_error(run, (Location){0}, "%s: the report and the baseline cannot share a file",
                      path);
        return NULL;
    }
    if (!output_lock(run, path))
        return NULL;
    const File *file =
        is_regular_file(path) ? invocation->tree->read(invocation->tree, path) : NULL;
    Baseline earlier = {0};
    if (file && file->size && !baseline_read(run, file, &earlier))
        run->error = format(run->arena,
                            "%s\n  it was left as it is; delete it to write a new baseline there",
                            run->error);
    Output *output = run->error ? NULL : output_open(run, path);
    if (!output)
        return NULL;
    Baseline baseline = result_baseline(run->arena, &invocation->config->rules, result, &earlier);
    baseline_write(run->arena, &baseline, output_stream(output));
    result_apply_baseline(run->arena, &invocation->config->rules, &baseline, result);
    return output;
}

static FailOn fail_on(const Invocation *invocation) {
    return invocation->options->fail_on ? invocation->options->fail_on
                                        : invocation->config->fail_on;
}

int lint_exit_code(const Invocation *invocation, const Result *result) {
    if (result->unchecked_targets)
        return EXIT_NOT_CHECKED;
    for (int severity = (int)fail_on(invocation); severity <= SEVERITY_ERROR; severity++)
        if (result->counts[severity])
            return EXIT_FINDINGS;
    return EXIT_CLEAN;
}

int lint_report(Invocation *invocation, Result *result, Output *baseline) {
    Run *run = invocation->run;
    result_sort(run->arena, result);
    result_finish(result);
    Output *output = NULL;
    Report report = invocation_start_report(invocation, &output);
    if (!output)
        return EXIT_NOT_CHECKED;
    report.result = result;
    report.is_brief = (invocation->options->is_staged || invocation->options->commit) &&
                      !report.is_verbose && lint_exit_code(invocation, result) == EXIT_CLEAN;
    report.fails_on_notes = fail_on(invocation) == FAIL_ON_NOTE;
    invocation->options->format->write_findings(&report);
    if ((baseline && !output_flush(run, baseline)) || !output_flush(run, output) ||
        (baseline && !output_commit(run, baseline)) || !output_commit(run, output))
        return EXIT_NOT_CHECKED;
    return lint_exit_code(invocation, result);
}

bool lint_shows_faults(const Invocation *invocation, RuleCommand command) {
    return invocation->config && invocation->options->format->is_for_review &&
           widened(invocation, command) == COMMAND_ALL;
}

int lint_give_up(Invocation *invocation, RuleCommand command) {
    if (!invocation->device && lint_shows_faults(invocation, command))
        unfinished_report(invocation);
    return EXIT_NOT_CHECKED;
}
