#include "checks/contexts_syntax.h"

#include "analysis/builds.h"
#include "base/android.h"
#include "base/encoding.h"
#include "checks/entry_finding.h"

const char *check_contexts_syntax(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    EACH (fault, device->property_contexts->faults) {
        const char *headline =
            fault->name ? format(checker->arena, "init skips the entry for %s: %s",
                                 excerpt(checker->arena, span_of(fault->name)), fault->cause)
                        : fault->cause;
        Draft draft = {.finding = {.rule = rule,
                                   .headline = headline,
                                   .fix = fault->fix,
                                   .property = fault->name,
                                   .where = fault->where}};
        if (!fault->name)
            draft.finding.gate =
                "the build refuses what it cannot parse, and a damaged name labels nothing";
        checker_report(checker, &draft);
    }
    if (device->facts.vendor_api < ANDROID_12 || device->facts.launch_api < ANDROID_10 ||
        (is_from_16_qpr2(device) && !device->facts.has_older_vendor))
        return no_contexts_reason(checker, ~0U);
    EACH (entry, device->property_contexts->entries) {
        if (!(*entry)->is_indented || !is_vendor_side((*entry)->where.file->partition))
            continue;
        Draft draft = draft_entry(checker, rule, *entry);
        draft.finding.headline =
            format(checker->arena, "the entry for %s is indented", (*entry)->name);
        draft.finding.gate =
            "the build's namespace check aborts on that, though init and VTS accept it";
        draft.finding.fix = "remove the space before the name";
        checker_report(checker, &draft);
    }
    return no_contexts_reason(checker, ~0U);
}
