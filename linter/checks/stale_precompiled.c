#include "checks/stale_precompiled.h"

const char *check_stale_precompiled(Checker *checker, const Rule *rule) {
    const PolicyAtBoot *boot = checker->device->boot;
    if (!boot || boot->lacks_partitions)
        return checker_nothing_to_check(checker, "no whole built device",
                                        "it needs a whole device");
    if (boot->stale_reason)
        checker_report(
            checker,
            &(Draft){.finding = {.rule = rule,
                                 .headline = format(checker->arena,
                                                    "init will ignore this precompiled policy: %s",
                                                    boot->stale_reason),
                                 .where = location_at(boot->precompiled, 0)}});
    return NULL;
}
