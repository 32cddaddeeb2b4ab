#include "checks/init_scripts.h"

#include "base/android.h"
#include "base/encoding.h"
#include "properties/rc_syntax.h"

const char *check_init_scripts(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    const Facts *facts = &device->facts;
    if (!device->build)
        return checker_needs_sources(checker);
    if (!device->init.scripts.count)
        return checker_nothing_to_check(checker, "no vendor script",
                                        "no vendor or odm script given");
    bool needs_user =
        facts->sdk >= ANDROID_15 && facts->is_launch_known && facts->launch_api >= ANDROID_16;
    EACH (script, device->init.scripts) {
        RcFaults faults = rc_syntax_faults(checker->arena, script, facts->sdk, needs_user);
        bool is_verified = !script->is_only_copied || facts->sdk >= ANDROID_16;
        const char *encoding = encoding_fault(script->file);
        EACH (fault, faults) {
            const char *words = join(checker->arena, &fault->line->words, " ");
            checker_report(
                checker,
                &(Draft){
                    .finding = {.rule = rule,
                                .cause = fault->cause,
                                .entry = format(checker->arena, "%s: %s",
                                                excerpt(checker->arena, span_of(fault->section)),
                                                excerpt(checker->arena, span_of(words))),
                                .headline = fault->problem,
                                .detail = encoding ? format(checker->arena, "the file %s", encoding)
                                                   : NULL,
                                .fix = fault->fix,
                                .where = fault->line->where},
                    .partition = script->file->partition,
                    .refusers = is_verified ? REFUSED_BY_BUILD : 0});
        }
    }
    return NULL;
}
