#include "cli/explain.h"

#include "cli/invocation.h"
#include "explain/explain.h"
#include "files/disk_tree.h"

int command_explain(Run *run, const Options *options) {
    if (!options->operands.count || !*options->operands.items[0]) {
        run_set_error(run, (Location){0},
                      "explain needs a NAME: a property, a type, a domain, a path or a service");
        return EXIT_NOT_CHECKED;
    }
    Invocation invocation = invocation_new(disk_tree(run), options);
    if (!invocation_read_config(&invocation) ||
        !invocation_load_device(&invocation, 1, NEEDS_PROCESS_LABELS))
        return EXIT_NOT_CHECKED;
    return invocation_write_answer(
        &invocation, explain_name(invocation_analysis(&invocation), options->operands.items[0]));
}
