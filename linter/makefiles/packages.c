#include "makefiles/packages.h"

#include "base/path.h"
#include "device/device_paths.h"

/* The folders of the device's own makefiles, and the Soong namespaces that it asks for. */
static Strings folders_to_search(Arena *arena, const Evaluation *evaluation) {
    Strings candidates = evaluation_words(evaluation, "PRODUCT_SOONG_NAMESPACES");
    EACH (makefile, evaluation->makefiles) {
        Strings parts = split(arena, (*makefile)->name, '/');
        if (parts.count < 3 || strstr(parts.items[2], "sepolicy") ||
            ends_with((*makefile)->name, "/AndroidProducts.mk"))
            continue;
        if (parts.count > 3 && equal(parts.items[0], "device"))
            PUSH(arena, candidates, format(arena, "device/%s/%s", parts.items[1], parts.items[2]));
        else if (equal(parts.items[0], "vendor") || equal(parts.items[0], "hardware"))
            PUSH(arena, candidates, path_folder(arena, (*makefile)->name));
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

typedef struct {
    Modules modules;
    Map namespaces; /* their folders */
} BuildFiles;

static void read_build_file(const Evaluation *evaluation, const char *name, BuildFiles *read) {
    const Top *top = evaluation->top;
    Arena *arena = top->tree->run->arena;
    const File *file = top_read(top, name);
    if (!file)
        return;
    const char *folder = path_folder(arena, name);
    bool is_blueprint = ends_with(name, ".bp");
    Modules found = is_blueprint ? modules_of_blueprint(arena, folder, file)
                                 : modules_of_makefile(arena, folder, file, &evaluation->values);
    EACH (module, found)
        PUSH(arena, read->modules, *module);
    if (is_blueprint && strstr(file->data, "soong_namespace"))
        map_add(arena, &read->namespaces, folder);
}

/* Whether it lies in a Soong namespace that the product does not ask for. */
static bool is_hidden(Arena *arena, const BuildFiles *read, const Strings *wanted,
                      const Module *module) {
    for (const char *folder = module->folder; *folder && strchr(folder + 1, '/');
         folder = path_folder(arena, folder))
        if (map_get(&read->namespaces, folder))
            return !strings_contain(wanted, folder);
    return false;
}

static Map modules_by_name(const Evaluation *evaluation, const BuildFiles *read) {
    Arena *arena = evaluation->top->tree->run->arena;
    Strings wanted = evaluation_words(evaluation, "PRODUCT_SOONG_NAMESPACES");
    EACH (folder, wanted)
        *folder = path_normalize(arena, *folder);
    Map by_name = {0};
    EACH (each, read->modules) {
        Module *module = *each;
        Module *first = map_get(&by_name, module->name);
        bool wins = !first || is_hidden(arena, read, &wanted, first);
        if (first && wins == is_hidden(arena, read, &wanted, module)) {
            first->has_namesake = module->has_namesake = true;
            wins = !first->values[MODULE_SCRIPTS].count && module->values[MODULE_SCRIPTS].count;
        }
        if (wins)
            map_put(arena, &by_name, module->name, module);
    }
    return by_name;
}

/* What a module says itself comes last, and so counts. */
static void apply_defaults(Arena *arena, const Map *by_name, Module *module) {
    Strings names = module->values[MODULE_DEFAULTS];
    module->values[MODULE_DEFAULTS] = (Strings){0};
    for (size_t i = names.count; i-- > 0;) {
        Module *defaults = map_get(by_name, names.items[i]);
        if (!defaults || defaults == module)
            continue;
        apply_defaults(arena, by_name, defaults);
        for (ModuleKey key = MODULE_SCRIPTS; key < MODULE_KEY_COUNT; key++) {
            Strings values = {0};
            EACH (value, defaults->values[key])
                if (!strings_contain(&module->values[key], *value))
                    PUSH(arena, values, *value);
            strings_extend(arena, &values, &module->values[key]);
            module->values[key] = values;
        }
        if (module->partition == PARTITION_SYSTEM)
            module->partition = defaults->partition;
    }
}

Module *packages_module(const Packages *packages, const char *name) {
    Module *module =
        map_get(&packages->modules,
                starts_with(name, "//") && strchr(name, ':') ? strchr(name, ':') + 1 : name);
    if (module)
        apply_defaults(packages->top->tree->run->arena, &packages->modules, module);
    return module;
}

Packages packages_find(const Evaluation *evaluation) {
    const Top *top = evaluation->top;
    Arena *arena = top->tree->run->arena;
    Packages packages = {.top = top};
    BuildFiles read = {0};
    Strings folders = folders_to_search(arena, evaluation);
    EACH (folder, folders) {
        Strings files = top_find_files(top, *folder, "*");
        EACH (file, files) {
            const char *name = path_join(arena, *folder, *file);
            PUSH(arena, packages.files, name);
            if (equal(path_base(name), "Android.bp") || equal(path_base(name), "Android.mk"))
                read_build_file(evaluation, name, &read);
        }
    }
    strings_sort(&packages.files);
    packages.modules = modules_by_name(evaluation, &read);
    Strings wanted = wanted_packages(arena, evaluation);
    Map seen = {0};
    for (size_t i = 0; i < wanted.count; i++) {
        if (!map_add(arena, &seen, wanted.items[i]))
            continue;
        PUSH(arena, packages.names, wanted.items[i]);
        const Module *module = packages_module(&packages, wanted.items[i]);
        if (module)
            strings_extend(arena, &wanted, &module->values[MODULE_REQUIRED]);
    }
    return packages;
}

Strings packages_files_from(const Packages *packages, const char *prefix) {
    const Strings *files = &packages->files;
    size_t low = 0;
    for (size_t high = files->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (strcmp(files->items[middle], prefix) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    Strings found = {.items = files->count ? files->items + low : NULL};
    while (low + found.count < files->count && starts_with(files->items[low + found.count], prefix))
        found.count++;
    return found;
}

CopiedFiles copied_files(const Evaluation *evaluation, const char *ending) {
    Arena *arena = evaluation->top->tree->run->arena;
    Strings entries = evaluation_words(evaluation, "PRODUCT_COPY_FILES");
    CopiedFiles files = {0};
    Map destinations = {0};
    EACH (entry, entries) {
        Strings parts = strstr(*entry, ending) ? split(arena, *entry, ':') : (Strings){0};
        if (parts.count < 2 ||
            (!ends_with(parts.items[0], ending) && !ends_with(parts.items[1], ending)))
            continue;
        const char *path = device_path_usual(arena, format(arena, "/%s", parts.items[1]));
        if (map_add(arena, &destinations, path))
            PUSH(arena, files, {path_normalize(arena, parts.items[0]), path});
    }
    return files;
}
