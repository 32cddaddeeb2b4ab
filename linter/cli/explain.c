#include "cli/session.h"
#include "files/disk_tree.h"

int command_explain(Run *run, const Options *options) {
    if (!options->operands.count || !*options->operands.items[0]) {
        run_set_error(run, (Location){0}, "explain needs a NAME: a property, a type or a domain");
        return EXIT_NOT_CHECKED;
    }
    Session session = session_new(disk_tree(run), options);
    if (!session_read_config(&session) || !session_load_device(&session, 1, NEEDS_PROCESS_LABELS))
        return EXIT_NOT_CHECKED;
    CheckRequest request = {.config = session.config};
    Checker checker = checker_new(run, session.device, &request);
    return session_write_answer(&session, explain_name(&checker, options->operands.items[0]));
}
