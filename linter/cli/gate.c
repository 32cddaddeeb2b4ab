#include "cli/gate.h"

#include "base/encoding.h"
#include "base/path.h"
#include "files/disk_tree.h"

#include <time.h>

static bool check_ids(Session *session, const CheckRequest *request) {
    const Strings *const lists[] = {&request->selected, &request->ignored};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (id, *lists[i]) {
            const Rule *rule =
                rules_require(session->run, &session->config->rules, *id, (Location){0});
            if (!rule)
                return false;
            if (lists[i] == &request->selected && rule->command != COMMAND_BOTH &&
                rule->command != request->command)
                return FAIL(session->run, "--select %s: the command '%s' does not run that rule",
                            *id, session->options->command);
        }
    }
    return true;
}

static bool read_rule_files(Session *session, CheckRequest *request) {
    Run *run = session->run;
    const Strings *paths = session->options->rule_files.count ? &session->options->rule_files
                                                              : &session->config->rule_files;
    EACH (path, *paths) {
        const File *file = config_check_path(run, session->config, *path)
                               ? session->tree->read(session->tree, *path)
                               : NULL;
        if (file && policy_is_binary(file))
            return FAIL_AT(run, location_at(file, 0), "a binary policy, not a file of assertions");
        const RuleFile *rules =
            file ? rule_file_read(run, &session->pool, encoding_decode(run->arena, file)) : NULL;
        if (!rules)
            return false;
        PUSH(run->arena, request->rule_files, rules);
    }
    return true;
}

static const char *today(Arena *arena) {
    struct tm now = {0};
    gmtime_r(&(time_t){time(NULL)}, &now);
    return format(arena, "%04d-%02d-%02d", now.tm_year + 1900, now.tm_mon + 1, now.tm_mday);
}

Result *gate_find(Session *session, CheckRequest *request) {
    Run *run = session->run;
    bool is_neverallow = request->command == COMMAND_NEVERALLOW;
    request->config = session->config;
    request->selected = session->options->selected;
    request->ignored = session->options->ignored;
    if (!check_ids(session, request) || (is_neverallow && !read_rule_files(session, request)) ||
        !session_load_device(session, 0, is_neverallow ? NEEDS_POLICY : NEEDS_PROPERTIES))
        return NULL;
    if (request->rule_files.count && session->device->facts.has_older_vendor) {
        DevicePolicy *system = NEW(run->arena, DevicePolicy);
        if (!device_policy_of_system(run, &session->pool, &session->device->policy, system))
            return NULL;
        request->system_policy = system;
    }
    Result *result = check_device(run, session->device, request);
    return result && result_apply_waivers(run, request, today(run->arena), result) ? result : NULL;
}

static const char *baseline_path(const Session *session) {
    return session->options->baseline ? session->options->baseline : session->config->baseline;
}

bool gate_apply_baseline(Session *session, const CheckRequest *request, Result *result) {
    const char *path = baseline_path(session);
    if (!path)
        return true;
    const File *file = config_check_path(session->run, session->config, path)
                           ? session->tree->read(session->tree, path)
                           : NULL;
    Baseline baseline = {0};
    if (!file || !baseline_read(session->run, file, &baseline))
        return false;
    result_apply_baseline(session->run, request, &baseline, result);
    return true;
}

/* The earlier file's entries for other rules are kept, and what is no baseline is not replaced. */
static Output *prepare_baseline(Session *session, const CheckRequest *request, Result *result) {
    Run *run = session->run;
    const Options *options = session->options;
    const char *path = options->write_baseline;
    if (options->output &&
        equal(path_real(run->arena, options->output), path_real(run->arena, path))) {
        run_set_error(run, (Location){0}, "%s: the report and the baseline cannot share a file",
                      path);
        return NULL;
    }
    const File *file = is_regular_file(path) ? session->tree->read(session->tree, path) : NULL;
    Baseline earlier = {0};
    if (file && file->size && !baseline_read(run, file, &earlier))
        run->error = format(run->arena,
                            "%s\n  it was left as it is; delete it to write a new baseline there",
                            run->error);
    Output *output = run->error ? NULL : output_open(run, path);
    if (!output)
        return NULL;
    Baseline baseline = result_baseline(run->arena, &session->config->rules, result, &earlier);
    baseline_write(run->arena, &baseline, output_stream(output));
    result_apply_baseline(run, request, &baseline, result);
    return output;
}

int gate_report(Session *session, Result *result, Output *baseline) {
    Run *run = session->run;
    FailOn fail_on =
        session->options->fail_on ? session->options->fail_on : session->config->fail_on;
    result_sort(run->arena, result);
    result_finish(result);
    Output *output = NULL;
    Report report = session_start_report(session, &output);
    if (!output)
        return EXIT_NOT_CHECKED;
    report.result = result;
    report.fails_on_notes = fail_on == FAIL_ON_NOTE;
    session->options->format->write_findings(&report);
    if ((baseline && !output_flush(run, baseline)) || !output_flush(run, output) ||
        (baseline && !output_commit(run, baseline)) || !output_commit(run, output))
        return EXIT_NOT_CHECKED;
    for (int severity = (int)fail_on; severity <= SEVERITY_ERROR; severity++)
        if (result->counts[severity])
            return EXIT_FINDINGS;
    return EXIT_CLEAN;
}

int gate_run(Run *run, const Options *options, RuleCommand command) {
    if (options->is_staged || options->commit)
        return gate_run_on_change(run, options, command);
    Session session = session_new(disk_tree(run), options);
    CheckRequest request = {.command = command};
    Result *result = session_read_config(&session) ? gate_find(&session, &request) : NULL;
    if (!result)
        return EXIT_NOT_CHECKED;
    Output *baseline =
        options->write_baseline ? prepare_baseline(&session, &request, result) : NULL;
    if (!options->write_baseline)
        gate_apply_baseline(&session, &request, result);
    return run->error ? EXIT_NOT_CHECKED : gate_report(&session, result, baseline);
}
