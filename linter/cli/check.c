#include "cli/gate.h"

int command_check(Run *run, const Options *options) {
    return gate_run(run, options, COMMAND_CHECK);
}
