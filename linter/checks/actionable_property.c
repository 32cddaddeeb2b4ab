#include "checks/actionable_property.h"

#include "base/encoding.h"

const char *check_actionable_property(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    const char *name = "ro.actionable_compatible_property.enabled";
    const PropLine *line = device_property(device, name);
    const File *system_file = NULL;
    EACH (file, device->init.prop_files)
        if (!system_file && (*file)->partition == PARTITION_SYSTEM)
            system_file = *file;
    if (!line && (!device->init.has_system_props || !system_file))
        return checker_nothing_to_check(checker, "no system .prop file",
                                        "the system's .prop files are not given");
    if (!line && device->init.lacks_prop_default)
        return "the system's etc/prop.default, where this Android sets it, is missing";
    if (line && equal(line->value, "true"))
        return NULL;
    Location where = line ? line->where : location_at(system_file, 0);
    checker_report(
        checker,
        &(Draft){.finding = {.rule = rule,
                             .headline = line
                                             ? format(checker->arena, "%s is '%s'", name,
                                                      excerpt(checker->arena, span_of(line->value)))
                                             : format(checker->arena, "%s is not set", name),
                             .property = name,
                             .where = where},
                 .partition = where.file->partition});
    return NULL;
}
