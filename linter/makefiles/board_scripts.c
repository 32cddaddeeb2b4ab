#include "makefiles/board_scripts.h"

#include "base/path.h"
#include "makefiles/modules.h"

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

/* The device's own folders, and the Soong namespaces that it asks for. */
static Strings folders_to_search(Arena *arena, const Evaluation *evaluation) {
    Strings candidates = evaluation_words(evaluation, "PRODUCT_SOONG_NAMESPACES");
    EACH (makefile, evaluation->makefiles) {
        Strings parts = split(arena, (*makefile)->name, '/');
        if (parts.count > 3 && equal(parts.items[0], "device") &&
            !strstr(parts.items[2], "sepolicy") &&
            !ends_with((*makefile)->name, "/AndroidProducts.mk"))
            PUSH(arena, candidates, format(arena, "device/%s/%s", parts.items[1], parts.items[2]));
    }
    EACH (folder, candidates)
        *folder = path_normalize(arena, *folder);
    strings_sort(&candidates);
    Strings folders = {0};
    EACH (folder, candidates) {
        bool is_covered = !strchr(*folder, '/');
        EACH (earlier, folders)
            is_covered |= path_below(*earlier, *folder) != NULL;
        if (!is_covered)
            PUSH(arena, folders, *folder);
    }
    return folders;
}

static Strings wanted_packages(Arena *arena, const Evaluation *evaluation) {
    const char *variant = evaluation_value(evaluation, "TARGET_BUILD_VARIANT");
    Strings packages = evaluation_words(evaluation, "PRODUCT_PACKAGES");
    Strings for_debug = evaluation_words(evaluation, "PRODUCT_PACKAGES_DEBUG");
    Strings for_eng = evaluation_words(evaluation, "PRODUCT_PACKAGES_ENG");
    if (!equal(variant, "user"))
        strings_extend(arena, &packages, &for_debug);
    if (equal(variant, "eng"))
        strings_extend(arena, &packages, &for_eng);
    return packages;
}

static bool is_devices_package(const Evaluation *evaluation, const char *package) {
    Location where = evaluation_origin(evaluation, "PRODUCT_PACKAGES", package);
    EACH (makefile, evaluation->makefiles)
        if ((*makefile)->file == where.file)
            return !is_platform_name((*makefile)->name);
    return true;
}

static void add_packaged_scripts(Collector *collector, const Evaluation *evaluation) {
    Arena *arena = collector->arena;
    Strings folders = folders_to_search(arena, evaluation);
    Map modules = modules_with_scripts(collector->top, &folders);
    Strings packages = wanted_packages(arena, evaluation);
    Map seen = {0};
    for (size_t i = 0; i < packages.count; i++) {
        const char *package = packages.items[i];
        if (!map_add(arena, &seen, package))
            continue;
        const Module *module = map_get(&modules, package);
        if (!module) {
            if (ends_with(package, ".rc") && is_devices_package(evaluation, package))
                PUSH(arena, *collector->missing, package);
            continue;
        }
        EACH (script, module->scripts)
            add_script(collector, *script, module->partition);
        strings_extend(arena, &packages, &module->required);
    }
}

void board_add_scripts(const Evaluation *evaluation, InitFiles *init, Strings *missing) {
    const Top *top = evaluation->top;
    Collector collector = {
        .top = top, .arena = top->tree->run->arena, .init = init, .missing = missing};
    add_copied_scripts(&collector, evaluation);
    add_packaged_scripts(&collector, evaluation);
}
