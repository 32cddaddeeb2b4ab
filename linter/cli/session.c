#include "cli/session.h"

#include "base/io.h"
#include "base/path.h"
#include "files/disk_tree.h"
#include "input/input.h"

#include <unistd.h>

Session session_new(Tree *tree, const Options *options) {
    return (Session){
        .run = tree->run, .options = options, .tree = tree, .pool = {.arena = tree->run->arena}};
}

const char *session_find_config(const Session *session) {
    Arena *arena = session->run->arena;
    if (session->options->config)
        return session->options->config;
    /* In a git snapshot the file may be missing from the disk, or the other way round. */
    const char *absolute = path_real(arena, ".");
    for (const char *folder = ".";; folder = path_join(arena, folder, "..")) {
        const char *path = path_join(arena, folder, CONFIG_NAME);
        if (session->tree->kind(session->tree, path) != ENTRY_NONE || access(path, F_OK) == 0)
            return path;
        if (absolute[0] != '/' || !absolute[1])
            return NULL;
        absolute = path_folder(arena, absolute);
    }
}

bool session_load_config(Session *session, const File *file) {
    Rules built_in = {0};
    return rules_add_built_in(session->run, &session->pool, &built_in) &&
           (session->config = config_load(session->run, &session->pool, &built_in, file));
}

bool session_read_config(Session *session) {
    const char *path = session_find_config(session);
    const File *file = path ? session->tree->read(session->tree, path) : NULL;
    return !session->run->error && session_load_config(session, file);
}

static bool check_paths(Session *session, const InputRequest *request) {
    Run *run = session->run;
    bool is_sources = request_is_for_sources(request);
    const char *const single[] = {request->dump.path, request->checkout.soong_variables,
                                  is_sources ? request->checkout.m4 : NULL,
                                  is_sources ? request->checkout.checkpolicy : NULL};
    const NamedPaths *const named[] = {&request->dump.partitions, &request->loose.contexts,
                                       &request->loose.prop_files, &request->loose.rc_files,
                                       &request->checkout.sources};
    for (size_t i = 0; i < COUNT_OF(single); i++)
        config_check_path(run, session->config, single[i]);
    for (size_t i = 0; i < COUNT_OF(named); i++)
        EACH (entry, *named[i])
            config_check_path(run, session->config, entry->path);
    EACH (path, request->loose.policies)
        config_check_path(run, session->config, *path);
    if (session->options->input.checkout.defines.count && !is_sources)
        return FAIL(run, "--define applies only to sources");
    return !run->error;
}

bool session_load_device(Session *session, size_t skipped_operands, DeviceNeeds needs) {
    const Options *options = session->options;
    InputRequest typed = options->input;
    if (options->operands.count > skipped_operands + 1 ||
        (options->operands.count > skipped_operands && typed.loose.policies.count))
        return FAIL(session->run,
                    "unexpected argument '%s': there is one input, and each loose file needs its "
                    "own option",
                    options->operands.items[options->operands.count - 1]);
    if (options->operands.count > skipped_operands &&
        !*(typed.dump.path = options->operands.items[skipped_operands]))
        return FAIL(session->run, "the device's path is empty; is a variable unset?");
    InputRequest request = request_merge(session->run->arena, &session->config->input, &typed);
    request.device.needs = needs;
    if (check_paths(session, &request))
        session->device = input_load(session->tree, &session->pool, &request);
    return session->device != NULL;
}

static bool wants_color(const Options *options) {
    if (options->color != COLOR_AUTO)
        return options->color == COLOR_ALWAYS;
    return !options->output && isatty(STDOUT_FILENO) && !*or_empty(getenv("NO_COLOR")) &&
           !equal(or_empty(getenv("TERM")), "dumb");
}

static const char *source_root(Session *session) {
    Arena *arena = session->run->arena;
    const char *root = session->options->source_root ? session->options->source_root
                                                     : session->config->source_root;
    if (root && config_check_path(session->run, session->config, root) &&
        tree_followed_kind(disk_tree(session->run), root) != ENTRY_FOLDER)
        run_set_error(session->run, (Location){0}, "%s: no such folder (the source root)", root);
    root = root ? root : path_find_above(arena, ".git");
    return path_real(arena, root ? root : ".");
}

Report session_start_report(Session *session, Output **output) {
    const Options *options = session->options;
    Report report = {
        .arena = session->run->arena,
        .command = options->command,
        .device = session->device,
        .device_name =
            options->device_name || !session->device ? options->device_name : session->device->name,
        .source_root = source_root(session),
        .is_verbose = options->is_verbose,
        .has_color = wants_color(options),
    };
    if (options->output && io_is_input(session->run, options->output))
        run_set_error(session->run, (Location){0}, "%s: the report would replace this input",
                      options->output);
    *output = session->run->error ? NULL : output_open(session->run, options->output);
    report.out = *output ? output_stream(*output) : NULL;
    return report;
}

int session_write_answer(Session *session, const Record *answer) {
    Output *output = NULL;
    Report report = session_start_report(session, &output);
    if (!output || !answer)
        return EXIT_NOT_CHECKED;
    session->options->format->write_answer(&report, answer);
    return output_flush(session->run, output) && output_commit(session->run, output)
               ? EXIT_CLEAN
               : EXIT_NOT_CHECKED;
}
