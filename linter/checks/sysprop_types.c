#include "checks/sysprop_types.h"

#include "checks/entry_finding.h"
#include "checks/label_finding.h"
#include "properties/sysprop_file.h"

/* The order of an enum's values does not matter. */
static const char *normalized(Arena *arena, const char *value_type) {
    Strings words = split(arena, or_empty(value_type), ' ');
    strings_sort(&words);
    return join(arena, &words, " ");
}

static void check_name(Checker *checker, const Rule *rule, const Sysprop *property,
                       const char *name) {
    Arena *arena = checker->arena;
    const ContextEntry *entry = contexts_lookup(checker->device->property_contexts, name).entry;
    if (!entry || !entry->is_exact ||
        equal(normalized(arena, entry->value_type), normalized(arena, property->value_type)))
        return;
    Draft draft = draft_entry(checker, rule, entry);
    Finding *finding = &draft.finding;
    bool is_platforms = property->where.file->partition == PARTITION_SYSTEM;
    /* The build compares the library's API file, which leaves Internal properties out. So the
     * platform has such differences of its own. */
    if (property->is_internal && is_platforms && draft.partition == PARTITION_SYSTEM)
        return;
    draft.refusers = property->is_internal ? 0 : REFUSED_BY_BUILD;
    finding->headline = format(arena, "%s is %s in its .sysprop file, but its entry says %s", name,
                               property->type, entry->value_type ? entry->value_type : "no type");
    finding->fix = format(arena, "end the entry with 'exact %s', or change the .sysprop file",
                          property->value_type);
    if (draft.partition == PARTITION_SYSTEM && !is_platforms) {
        finding->where = property->where;
        finding->fix = "the platform's entry stays: change the type in the .sysprop file";
        finding_relate(arena, finding, "the entry", entry->where, false);
    }
    finding_relate(arena, finding, "the .sysprop file declares it here", property->where, false);
    checker_report(checker, &draft);
}

const char *check_sysprop_types(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    if (!device->sysprop_files.count)
        return checker_nothing_to_check(checker, "no .sysprop file",
                                        device->build ? "no .sysprop file found"
                                                      : "only sources have .sysprop files");
    EACH (file, device->sysprop_files) {
        Sysprops properties = {0};
        const char *fault = sysprop_file_read(checker->arena, *file, &properties);
        if (fault)
            checker_skip_part(checker, rule, fault);
        EACH (property, properties) {
            check_name(checker, rule, property, property->name);
            if (property->legacy_name)
                check_name(checker, rule, property, property->legacy_name);
        }
    }
    return NULL;
}
