#include "input/input.h"

const char *const POLICY_CHOICE_NAMES[] = {"precompiled", "cil", NULL};

Input *input_open(Tree *tree, const InputRequest *request) {
    Run *run = tree->run;
    Input *input = NEW(run->arena, Input);
    bool is_device = request->device || request->partitions.count;
    bool is_sources = request->sources.count || request->soong_variables;
    int kinds = is_device + is_sources + (request->policies.count > 0);
    /* Read as a level, "Android 10" would switch the rules off. */
    enum { HIGHEST_VERSION_NUMBER = 18 };
    int levels[] = {request->sdk, request->launch_api};
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        if (levels[i] && levels[i] <= HIGHEST_VERSION_NUMBER)
            run_set_error(run, (Location){0},
                          "%s %d: give an API level, not a version; Android 10 is level 29",
                          i ? "launch-api" : "sdk", levels[i]);
    if (run->error)
        return NULL;
    if (kinds == 0)
        run_set_error(run, (Location){0},
                      "no input: give a device folder, --policy FILE or --source ROLE=DIR, or name "
                      "one in .treble-lint.yaml");
    else if (kinds > 1)
        run_set_error(run, (Location){0},
                      "give one kind of input: a device, --policy files or sources");
    else if (!is_device && !request->policies.count && request->from == FROM_PRECOMPILED)
        run_set_error(run, (Location){0}, "--from precompiled: sources have no precompiled policy");
    else if (is_device)
        folder_read(tree, request, input);
    else if (is_sources)
        sources_read(tree, request, input);
    else
        loose_read_policy(tree, request, input);
    return !run->error && loose_read_properties(tree, request, input) && !run->error ? input : NULL;
}
