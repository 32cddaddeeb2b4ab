#include "checks/service_contexts.h"

#include "analysis/builds.h"
#include "base/android.h"
#include "checks/label_finding.h"

/* Until Android 13 the build tests the vendor's service_contexts only without a split policy. */
static bool build_tests(const Device *device, ContextsKind kind, Partition partition) {
    return kind != SERVICE_CONTEXTS || !is_vendor_side(partition) || !device->facts.is_treble ||
           build_sdk(device, partition) >= ANDROID_13;
}

/* The service manager reads a context only when the service is used, and never its attributes. */
static void judge_untested(Draft *draft) {
    const char *cause = draft->finding.cause;
    if (equal(cause, "kind")) {
        draft->finding.gate = "the build tests the vendor's service_contexts only from Android 13";
        return;
    }
    draft->refusers = REFUSED_BY_BOOT;
    if (!equal(cause, "syntax") && !equal(cause, "encoding") && !equal(cause, "unreadable"))
        draft->finding.gate = "the service manager refuses this service at boot; from Android 13 "
                              "the build refuses the line";
}

/* Gives whether the line is refused. If it is not, it can still conflict with another. */
static bool report_fault(Checker *checker, const Rule *rule, ContextsKind kind, const Label *label,
                         const char *attribute) {
    const Device *device = checker->device;
    LineFault fault = label->fault;
    if (!fault.cause)
        fault = type_fault(checker, label->type, (const char *[]){attribute, NULL});
    bool is_of_other_kind = fault.cause && equal(fault.cause, "kind");
    /* checkfc lets this one type through. */
    if (!fault.cause || (is_of_other_kind && kind == SERVICE_CONTEXTS &&
                         equal(label->type, "hal_power_stats_vendor_service")))
        return false;
    Draft draft = draft_label(rule, label);
    draft_set_fault(&draft, fault);
    if (!build_tests(device, kind, label->partition))
        judge_untested(&draft);
    else if (!is_of_other_kind || build_knew_type(device, label->partition, label->type))
        draft.refusers = REFUSED_BY_BUILD;
    if (is_of_other_kind)
        relate_declaration(checker, &draft.finding, label->type);
    checker_report(checker, &draft);
    return draft.refusers != 0;
}

static void report_repeat(Checker *checker, const Rule *rule, ContextsKind kind, const Label *first,
                          const Label *second) {
    const Device *device = checker->device;
    Draft draft = draft_repeated_label(checker, rule, first, second);
    if (!equal(first->context, second->context)) {
        draft.refusers = REFUSED_BY_BOOT;
        if ((first->partition == second->partition &&
             build_tests(device, kind, first->partition)) ||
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
        if (report_fault(checker, rule, kind, *label, attribute))
            continue;
        const Label *first = map_get(&by_name, (*label)->name);
        if (first)
            report_repeat(checker, rule, kind, first, *label);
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
