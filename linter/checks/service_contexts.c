#include "checks/service_contexts.h"

#include "analysis/builds.h"
#include "base/android.h"
#include "checks/label_finding.h"

static bool report_fault(Checker *checker, const Rule *rule, const Label *label,
                         const char *attribute) {
    const Device *device = checker->device;
    LineFault fault = label->fault;
    if (!fault.cause)
        fault = type_fault(checker, label->type, (const char *[]){attribute, NULL});
    bool is_of_other_kind = fault.cause && equal(fault.cause, "kind");
    /* checkfc lets this one type through. */
    if (!fault.cause || (is_of_other_kind && device->facts.sdk >= ANDROID_13 &&
                         equal(label->type, "hal_power_stats_vendor_service")))
        return false;
    Draft draft = draft_label(rule, label);
    draft_set_fault(&draft, fault);
    if (!is_of_other_kind || build_knew_type(device, label->partition, label->type))
        draft.refusers = REFUSED_BY_BUILD;
    if (is_of_other_kind)
        relate_declaration(checker, &draft.finding, label->type);
    checker_report(checker, &draft);
    return true;
}

static void report_repeat(Checker *checker, const Rule *rule, const Label *first,
                          const Label *second) {
    const Device *device = checker->device;
    Draft draft = draft_repeated_label(checker, rule, first, second);
    if (!equal(first->context, second->context)) {
        draft.refusers = REFUSED_BY_BOOT;
        if (first->partition == second->partition ||
            (is_from_15_qpr2(device) &&
             built_together(device, first->partition, second->partition)))
            draft.refusers |= REFUSED_BY_BUILD;
    }
    checker_report(checker, &draft);
}

static void check_kind(Checker *checker, const Rule *rule, ContextsKind kind,
                       const char *attribute) {
    Map by_name = {0};
    if (checker->device->labels.of_kind[kind].count)
        checker_has_attribute(checker, rule, attribute);
    EACH (label, checker->device->labels.of_kind[kind]) {
        if (report_fault(checker, rule, *label, attribute))
            continue;
        const Label *first = map_get(&by_name, (*label)->name);
        if (first)
            report_repeat(checker, rule, first, *label);
        else
            map_put(checker->arena, &by_name, (*label)->name, *label);
    }
}

const char *check_service_contexts(Checker *checker, const Rule *rule) {
    const ContextsFiles *files = checker->device->contexts_files;
    check_kind(checker, rule, SERVICE_CONTEXTS, "service_manager_type");
    check_kind(checker, rule, HWSERVICE_CONTEXTS, "hwservice_manager_type");
    check_kind(checker, rule, VNDSERVICE_CONTEXTS, "vndservice_manager_type");
    return files[SERVICE_CONTEXTS].count || files[HWSERVICE_CONTEXTS].count ||
                   files[VNDSERVICE_CONTEXTS].count
               ? NULL
               : "no service contexts given";
}
