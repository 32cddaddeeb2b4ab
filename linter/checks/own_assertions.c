#include "checks/own_assertions.h"

#include "checks/assertion_finding.h"

const char *check_own_assertions(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    const char *reason = device_policy_no_assertions_reason(checker->arena, &device->policy);
    if (reason && checker->request->command == COMMAND_NEVERALLOW &&
        !checker->request->assertion_files.count)
        run_set_error(checker->run, (Location){0},
                      "%s%snothing to check: %s; give the CIL files, or assertions with --rules",
                      device->policy.definitions ? "" : device->policy.file->path,
                      device->policy.definitions ? "" : ": ", reason);
    if (reason)
        return reason;
    EACH (assertion, device->policy.statements->assertions)
        checker->result->assertions_checked += checker_try_assertion(
            checker, checker->analysis->grants, checker->analysis->resolver, rule, assertion);
    return NULL;
}
