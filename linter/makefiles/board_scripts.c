#include "makefiles/board_scripts.h"

#include "base/path.h"

typedef struct {
    const Top *top;
    Arena *arena;
    InitFiles *init;
    Strings *missing;
    Map added;
} Collector;

static void add_script(Collector *collector, const char *name, Partition partition) {
    name = path_normalize(collector->arena, name);
    if (!is_vendor_side(partition) || !map_add(collector->arena, &collector->added, name))
        return;
    File *file = top_read(collector->top, name);
    if (!file) {
        PUSH(collector->arena, *collector->missing, name);
        return;
    }
    file->partition = partition;
    init_files_add_script(collector->arena, collector->init, file);
}

/* PARTITION_SYSTEM for all that is no script of the vendor's side. */
static Partition partition_of_script(const char *destination) {
    static const struct {
        const char *folder;
        Partition partition;
    } places[] = {
        {"vendor/etc/init", PARTITION_VENDOR},
        {"system/vendor/etc/init", PARTITION_VENDOR},
        {"odm/etc/init", PARTITION_ODM},
        {"vendor/odm/etc/init", PARTITION_ODM},
        {"system/vendor/odm/etc/init", PARTITION_ODM},
    };
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (ends_with(destination, ".rc") && path_below(places[i].folder, destination))
            return places[i].partition;
    return PARTITION_SYSTEM;
}

/* An entry is SOURCE:DESTINATION[:OWNER], and the first for a destination wins. */
static void add_copied_scripts(Collector *collector, const Evaluation *evaluation) {
    Arena *arena = collector->arena;
    Strings entries = evaluation_words(evaluation, "PRODUCT_COPY_FILES");
    Map destinations = {0};
    EACH (entry, entries) {
        Strings parts = strstr(*entry, ".rc") ? split(arena, *entry, ':') : (Strings){0};
        if (parts.count < 2)
            continue;
        const char *destination = path_normalize(arena, parts.items[1] + (*parts.items[1] == '/'));
        const char *place = path_below("system", destination);
        size_t count = collector->init->scripts.count;
        if (map_add(arena, &destinations,
                    place && path_below("vendor", place) ? place : destination))
            add_script(collector, parts.items[0], partition_of_script(destination));
        if (collector->init->scripts.count > count)
            collector->init->scripts.items[count].is_only_copied =
                !starts_with(path_base(destination), "init");
    }
}

static bool is_devices_package(const Evaluation *evaluation, const char *package) {
    Location where = evaluation_origin(evaluation, "PRODUCT_PACKAGES", package);
    EACH (makefile, evaluation->makefiles)
        if ((*makefile)->file == where.file)
            return !is_platform_name((*makefile)->name);
    return true;
}

static void add_packaged_scripts(Collector *collector, const Evaluation *evaluation,
                                 const Packages *packages) {
    EACH (name, packages->names) {
        const Module *module = map_get(&packages->modules, *name);
        if (module)
            EACH (script, module->values[MODULE_SCRIPTS])
                add_script(collector, *script, module->partition);
        else if (ends_with(*name, ".rc") && is_devices_package(evaluation, *name))
            PUSH(collector->arena, *collector->missing, *name);
    }
}

void board_add_scripts(const Evaluation *evaluation, const Packages *packages, InitFiles *init,
                       Strings *missing) {
    const Top *top = evaluation->top;
    Collector collector = {
        .top = top, .arena = top->tree->run->arena, .init = init, .missing = missing};
    add_copied_scripts(&collector, evaluation);
    add_packaged_scripts(&collector, evaluation, packages);
}
