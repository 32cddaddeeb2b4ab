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
static Partition partition_of_script(const char *path) {
    if (!ends_with(path, ".rc"))
        return PARTITION_SYSTEM;
    if (path_below("/odm/etc/init", path))
        return PARTITION_ODM;
    return path_below("/vendor/etc/init", path) ? PARTITION_VENDOR : PARTITION_SYSTEM;
}

static void add_copied_scripts(Collector *collector, const Evaluation *evaluation) {
    CopiedFiles files = copied_files(evaluation, ".rc");
    EACH (file, files) {
        size_t count = collector->init->scripts.count;
        add_script(collector, file->source, partition_of_script(file->path));
        if (collector->init->scripts.count > count)
            collector->init->scripts.items[count].is_only_copied =
                !starts_with(path_base(file->path), "init");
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
