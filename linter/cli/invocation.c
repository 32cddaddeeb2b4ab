#include "cli/invocation.h"

#include "base/io.h"
#include "base/path.h"
#include "base/progress.h"
#include "files/disk_tree.h"
#include "files/file_kind.h"
#include "input/input.h"
#include "makefiles/products.h"
#include "rules/built_in.h"

#include <sys/stat.h>
#include <unistd.h>

Invocation invocation_new(Tree *tree, const Options *options) {
    return (Invocation){
        .run = tree->run, .options = options, .tree = tree, .pool = {.arena = tree->run->arena}};
}

const char *invocation_find_config(const Invocation *invocation) {
    Arena *arena = invocation->run->arena;
    if (invocation->options->config)
        return invocation->options->config;
    /* In a git snapshot the file may be missing from the disk, or the other way round. */
    const char *absolute = path_real(arena, ".");
    for (const char *folder = ".";; folder = path_join(arena, folder, "..")) {
        const char *path = path_join(arena, folder, CONFIG_NAME);
        if (invocation->tree->kind(invocation->tree, path) != ENTRY_NONE || access(path, F_OK) == 0)
            return path;
        if (absolute[0] != '/' || !absolute[1])
            return NULL;
        absolute = path_folder(arena, absolute);
    }
}

bool invocation_load_config(Invocation *invocation, const File *file) {
    Rules built_in = {0};
    return files_check_no_conflict(invocation->run) &&
           rules_add_built_in(invocation->run, &invocation->pool, &built_in) &&
           (invocation->config = config_load(invocation->run, &invocation->pool, &built_in, file));
}

bool invocation_read_config(Invocation *invocation) {
    const char *path = invocation_find_config(invocation);
    const File *file = path ? invocation->tree->read(invocation->tree, path) : NULL;
    return !invocation->run->error && invocation_load_config(invocation, file);
}

static bool check_paths(Invocation *invocation, const InputRequest *request) {
    Run *run = invocation->run;
    bool is_sources = request_is_for_sources(request);
    const char *const single[] = {request->dump.path, request->checkout.soong_variables,
                                  is_sources ? request->checkout.programs.m4 : NULL,
                                  is_sources ? request->checkout.programs.checkpolicy : NULL};
    const NamedPaths *const named[] = {&request->dump.partitions, &request->loose.contexts,
                                       &request->loose.prop_files, &request->loose.rc_files,
                                       &request->checkout.sources};
    for (size_t i = 0; i < COUNT_OF(single); i++)
        config_check_path(run, invocation->config, single[i]);
    for (size_t i = 0; i < COUNT_OF(named); i++)
        EACH (entry, *named[i])
            config_check_path(run, invocation->config, entry->path);
    EACH (path, request->loose.policies)
        config_check_path(run, invocation->config, *path);
    EACH (path, request->makefiles.product_makefiles)
        config_check_path(run, invocation->config, *path);
    EACH (path, request->makefiles.board_makefiles)
        config_check_path(run, invocation->config, *path);
    if (invocation->options->input.checkout.variant && request_has_input(request) && !is_sources)
        return FAIL(run, "--variant applies only to sources");
    if (invocation->options->input.checkout.defines.count && !is_sources)
        return FAIL(run, "--define applies only to sources");
    return !run->error;
}

static InputRequest request_with(const Invocation *invocation, const char *operand) {
    Arena *arena = invocation->run->arena;
    InputRequest typed = invocation->options->input;
    typed.dump.path = operand;
    InputRequest request = request_merge(arena, &invocation->config->input, &typed);
    if (!request_has_input(&request))
        request.makefiles.product = lunch_target_from_environment(arena);
    return request;
}

InputRequest invocation_request(const Invocation *invocation) {
    return request_with(invocation, NULL);
}

static bool find_targets(Invocation *invocation, const InputRequest *request) {
    if (!invocation->targets.count)
        invocation->targets = targets_of(invocation->tree, request, &invocation->target_notices);
    return invocation->targets.count > 0;
}

bool invocation_find_targets(Invocation *invocation) {
    const Strings *operands = &invocation->options->operands;
    InputRequest request = request_with(invocation, operands->count ? operands->items[0] : NULL);
    return find_targets(invocation, &request);
}

Target invocation_target(const Invocation *invocation) {
    if (invocation->target)
        return *invocation->target;
    return invocation->targets.count ? invocation->targets.items[0] : (Target){0};
}

bool invocation_load_device(Invocation *invocation, size_t skipped_operands, DeviceNeeds needs) {
    const Options *options = invocation->options;
    const Strings *operands = &options->operands;
    if (options->operands.count > skipped_operands + 1 ||
        (options->operands.count > skipped_operands && options->input.loose.policies.count))
        return FAIL(invocation->run,
                    "unexpected argument '%s': there is one input, and each loose file needs its "
                    "own option",
                    options->operands.items[options->operands.count - 1]);
    const char *operand =
        operands->count > skipped_operands ? operands->items[skipped_operands] : NULL;
    if (operand && !*operand)
        return FAIL(invocation->run, "the device's path is empty; is a variable unset?");
    InputRequest request = request_with(invocation, operand);
    if (!invocation->target && !find_targets(invocation, &request))
        return false;
    request = request_for_target(invocation->run->arena, &request, invocation_target(invocation));
    request.device.needs = needs;
    request.device.skips_user_policy = invocation->skips_user_policy;
    request.device.is_for_rules = invocation->is_for_rules;
    request.device.checks_all = invocation->checks_all;
    request.device.needs_cil = invocation->needs_cil;
    request.device.only_reads = invocation->only_reads;
    if (check_paths(invocation, &request))
        invocation->device = input_load(invocation->tree, &invocation->pool, &request);
    /* A built device is judged as it was shipped, markers or not. */
    if (!request_is_for_sources(&request))
        invocation->run->conflict = (Location){0};
    if (!files_check_no_conflict(invocation->run))
        invocation->device = NULL;
    config_locate_error(invocation->run, invocation->config);
    return invocation->device != NULL;
}

Analysis *invocation_analysis(const Invocation *invocation) {
    return analysis_new(invocation->run, invocation->device, &invocation->config->rules,
                        invocation->config->fail_on == FAIL_ON_NOTE);
}

static bool wants_color(const Options *options) {
    if (options->color != COLOR_AUTO)
        return options->color == COLOR_ALWAYS;
    return !options->output && isatty(STDOUT_FILENO) && !*or_empty(getenv("NO_COLOR")) &&
           !equal(or_empty(getenv("TERM")), "dumb");
}

static const char *source_root(Invocation *invocation) {
    Arena *arena = invocation->run->arena;
    const char *root = invocation->options->source_root ? invocation->options->source_root
                                                        : invocation->config->source_root;
    if (root && config_check_path(invocation->run, invocation->config, root) &&
        tree_followed_kind(disk_tree(invocation->run), root) != ENTRY_FOLDER)
        run_set_error(invocation->run, (Location){0}, "%s: no such folder (the source root)", root);
    root = root ? root : path_find_above(arena, ".git");
    return path_real(arena, root ? root : ".");
}

/* As for git, a repository above us that another user owns is not ours. */
static bool lies_in_repository(Arena *arena, const char *path) {
    const char *top = path_find_above(arena, ".git");
    struct stat status;
    return top && lstat(path_join(arena, top, ".git"), &status) == 0 &&
           (status.st_uid == geteuid() || equal(top, ".")) &&
           path_below(path_real(arena, top), path_real(arena, path));
}

static Strings setup_notices(const Invocation *invocation) {
    Arena *arena = invocation->run->arena;
    Strings notices = invocation->options->notices;
    COPY_ON_PUSH(notices);
    strings_extend(arena, &notices, &invocation->target_notices);
    if (invocation->targets.count > 1 && !invocation->outcomes.count)
        PUSH(arena, notices,
             format(arena,
                    "this answer is for %s, the first of %zu targets; --product and --variant "
                    "choose another",
                    target_name(arena, invocation->targets.items[0]), invocation->targets.count));
    return notices;
}

/* Uploads of one repository replace each other, whichever targets a change reaches. */
static const char *device_name(const Invocation *invocation) {
    if (invocation->options->device_name)
        return invocation->options->device_name;
    if (invocation->outcomes.count)
        return target_name(invocation->run->arena, invocation->targets.items[0]);
    return invocation->device ? invocation->device->name : NULL;
}

static const Device *first_device(const Invocation *invocation) {
    EACH (outcome, invocation->outcomes)
        if (outcome->device && !invocation->device)
            return outcome->device;
    return invocation->device;
}

Report invocation_start_report(Invocation *invocation, Output **output) {
    const Options *options = invocation->options;
    const char *config = invocation->config->path;
    progress_end();
    Report report = {
        .arena = invocation->run->arena,
        .lasting = invocation->run->arena,
        .command = options->command,
        .device = first_device(invocation),
        .device_name = device_name(invocation),
        .targets = invocation->outcomes,
        .setup_notices = setup_notices(invocation),
        .config_path =
            config && !lies_in_repository(invocation->run->arena, config) ? config : NULL,
        .source_root = source_root(invocation),
        .is_verbose = options->is_verbose,
        .has_color = wants_color(options),
    };
    if (options->output && io_is_input(invocation->run, options->output))
        run_set_error(invocation->run, (Location){0}, "%s: the report would replace this input",
                      options->output);
    *output = invocation->run->error ? NULL : output_open(invocation->run, options->output);
    report.out = *output ? output_stream(*output) : NULL;
    return report;
}

int invocation_write_answer(Invocation *invocation, const Record *answer) {
    Output *output = NULL;
    Report report = invocation_start_report(invocation, &output);
    if (!output || !answer)
        return EXIT_NOT_CHECKED;
    invocation->options->format->write_answer(&report, answer);
    return output_flush(invocation->run, output) && output_commit(invocation->run, output)
               ? EXIT_CLEAN
               : EXIT_NOT_CHECKED;
}
