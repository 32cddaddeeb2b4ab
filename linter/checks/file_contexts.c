#include "checks/file_contexts.h"

#include "analysis/builds.h"
#include "analysis/executables.h"
#include "base/android.h"
#include "checks/label_finding.h"

static const char *const FILE_ATTRIBUTES[] = {"file_type", "fs_type", "dev_type", NULL};

/* CTS joins the platform's file and the vendor's, and checks them against the whole policy. */
static unsigned cts_if_in_view(Partition first, Partition second) {
    unsigned in_view = 1U << PARTITION_SYSTEM | 1U << PARTITION_VENDOR;
    return in_view >> first & in_view >> second & 1 ? REFUSED_BY_CTS : 0;
}

static LineFault line_fault(Checker *checker, const Label *label) {
    if (label->fault.cause)
        return label->fault;
    /* Until then, the build also checks the sources with their comments still in. */
    if (label->has_comment && !(checker->device->build && is_from_15_qpr2(checker->device)))
        return (LineFault){"syntax", "a comment follows the context",
                           "put the comment on its own line"};
    return type_fault(checker, label->type, FILE_ATTRIBUTES);
}

static bool report_fault(Checker *checker, const Rule *rule, const Label *label) {
    LineFault fault = line_fault(checker, label);
    if (!fault.cause)
        return false;
    Draft draft = draft_label(rule, label);
    draft_set_fault(&draft, fault);
    draft.refusers = cts_if_in_view(label->partition, label->partition);
    if (!equal(fault.cause, "kind") ||
        build_knew_type(checker->device, label->partition, label->type))
        draft.refusers |= REFUSED_BY_BUILD;
    if (equal(fault.cause, "kind"))
        relate_declaration(checker, &draft.finding, label->type);
    checker_report(checker, &draft);
    return true;
}

static unsigned repeat_refusers(const Checker *checker, const Label *first, const Label *second) {
    return cts_if_in_view(first->partition, second->partition) |
           (built_together(checker->device, first->partition, second->partition) ? REFUSED_BY_BUILD
                                                                                 : 0);
}

static void report_repeat(Checker *checker, const Rule *rule, const Labels *earlier,
                          const Label *label) {
    const Label *first = NULL;
    EACH (other, *earlier) {
        if (label->file_kind && (*other)->file_kind &&
            !equal(label->file_kind, (*other)->file_kind))
            continue;
        if (!first || repeat_refusers(checker, *other, label))
            first = *other;
        if (repeat_refusers(checker, first, label))
            break;
    }
    if (!first)
        return;
    Draft draft = draft_repeated_label(checker, rule, first, label);
    draft.refusers = repeat_refusers(checker, first, label);
    checker_report(checker, &draft);
}

static void check_lines(Checker *checker, const Rule *rule) {
    Map by_regex = {0};
    EACH (label, checker->device->labels.of_kind[FILE_CONTEXTS]) {
        if (report_fault(checker, rule, *label))
            continue;
        void **slot = map_slot(checker->arena, &by_regex, (*label)->name, strlen((*label)->name));
        Labels *earlier = *slot = *slot ? *slot : NEW(checker->arena, Labels);
        report_repeat(checker, rule, earlier, *label);
        PUSH(checker->arena, *earlier, *label);
    }
}

/* The compiler that we link may keep the first label and say nothing, as that of Android 13 does.
 */
static void check_genfs_labels(Checker *checker, const Rule *rule) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    Map by_place = {0};
    EACH (label, device->policy.statements->genfs_labels) {
        const char *place = format(arena, "%s in %s", label->path, label->file_system);
        const GenfsLabel *first = map_get(&by_place, place);
        if (!first)
            map_put(arena, &by_place, place, label);
        if (!first || first->type == label->type ||
            bitset_intersects(resolver_types(device->policy.resolver, first->type),
                              resolver_types(device->policy.resolver, label->type)))
            continue;
        Label lines[2];
        for (size_t i = 0; i < COUNT_OF(lines); i++) {
            const GenfsLabel *line = i ? label : first;
            lines[i] = (Label){.name = place,
                               .context = line->type->name,
                               .type = line->type->name,
                               .partition = line->where.file->partition,
                               .where = line->where};
        }
        Draft draft = draft_repeated_label(checker, rule, &lines[0], &lines[1]);
        if (device->facts.sdk == ANDROID_13)
            draft.finding.gate = "the compiler of Android 13 keeps one of the two labels and says "
                                 "nothing; other releases refuse this";
        else if (built_together(device, lines[0].partition, lines[1].partition))
            draft.refusers = REFUSED_BY_BUILD;
        else if (device->policy.was_compiled)
            draft.refusers = REFUSED_BY_BOOT;
        checker_report(checker, &draft);
    }
}

/* Whether a rule about sides knows the path, or leaves the domain alone. */
static bool has_side(Checker *checker, const Executable *executable, int sdk) {
    const char *domain = policy_name(checker->analysis->policy, executable->domain);
    EACH (rule, *checker->analysis->rules) {
        if (!(*rule)->is_built_in || (*rule)->kind != RULE_EXECUTABLES)
            continue;
        EACH (demand, (*rule)->demands)
            if ((path_demand_applies(demand, sdk) &&
                 strings_contain(&demand->excepted_types, domain)) ||
                demand_covers_executable(checker->analysis, demand, executable, sdk))
                return true;
    }
    return false;
}

static void check_executables(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    Executables executables = executables_find(checker->analysis);
    EACH (executable, executables) {
        const Label *label = executable->label;
        if (has_side(checker, executable, device->facts.sdk))
            continue;
        Draft draft = draft_label(rule, label);
        Finding *finding = &draft.finding;
        finding->domain = policy_name(checker->analysis->policy, executable->domain);
        finding->cause = "no-side";
        finding->headline =
            format(checker->arena, "%s starts from %s, which is neither a system nor a vendor path",
                   finding->domain, label->name);
        finding->fix = "label only paths under /system, /system_ext, /product, /vendor or /odm "
                       "with this type; write two partitions as /(vendor|system/vendor)/...";
        if (device->facts.sdk <= ANDROID_14 && device->facts.vendor_api >= ANDROID_9)
            draft.refusers = cts_if_in_view(label->partition, label->partition);
        if (build_sdk(device, label->partition) >= ANDROID_12 &&
            build_knew_type(device, label->partition, finding->domain))
            refuse_by_build_tests(checker, &draft);
        relate_declaration(checker, finding, finding->domain);
        checker_report(checker, &draft);
    }
}

const char *check_file_contexts(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    if (device->policy.statements)
        check_genfs_labels(checker, rule);
    if (!device->contexts_files[FILE_CONTEXTS].count)
        return "no file_contexts given";
    checker_has_attribute(checker, rule, FILE_ATTRIBUTES[0]);
    check_lines(checker, rule);
    if (device->facts.sdk >= ANDROID_12)
        check_executables(checker, rule);
    return NULL;
}
