#include "input/input.h"

const char *const POLICY_CHOICE_NAMES[] = {"precompiled", "cil", NULL};

Input *input_open(Tree *tree, const InputRequest *request) {
    Run *run = tree->run;
    Input *input = NEW(run->arena, Input);
    bool is_device = request->device || request->partitions.count;
    bool is_sources = request->sources.count || request->soong_variables;
    int kinds = is_device + is_sources + (request->policies.count > 0);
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
