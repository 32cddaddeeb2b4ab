#include "cli/gate.h"

int command_neverallow(Run *run, const Options *options) {
    return gate_run(run, options, COMMAND_NEVERALLOW);
}
