#include "makefiles/board_code.h"

#include "base/path.h"
#include "code/app_manifest.h"
#include "code/shell_script.h"
#include "makefiles/module_sources.h"

typedef enum { KIND_OTHER, KIND_PROGRAM, KIND_APP, KIND_LIBRARY, KIND_PREBUILT } ModuleKind;

typedef struct {
    Arena *arena;
    const Packages *packages;
    Code code;
    Map by_module; /* the ModuleCode of those that were read */
} Collector;

/* Tests and tools for the host have types of their own, and so are left out. */
static ModuleKind kind_of(const Packages *packages, const Module *module) {
    static const struct {
        ModuleKind kind;
        const char *types[12];
    } kinds[] = {
        {KIND_PROGRAM, {"cc_binary", "$(BUILD_EXECUTABLE)"}},
        {KIND_APP, {"android_app", "$(BUILD_PACKAGE)"}},
        {KIND_LIBRARY,
         {"cc_library", "cc_library_static", "cc_library_shared", "java_library", "android_library",
          "java_library_static", "$(BUILD_STATIC_LIBRARY)", "$(BUILD_SHARED_LIBRARY)",
          "$(BUILD_STATIC_JAVA_LIBRARY)", "$(BUILD_JAVA_LIBRARY)"}},
        {KIND_PREBUILT, {"sh_binary", "cc_prebuilt_binary", "prebuilt_etc", "$(BUILD_PREBUILT)"}},
    };
    const char *type = module_value(module, MODULE_TYPE);
    const Module *own_type = packages_module(packages, type);
    if (equal(module_value(module, MODULE_ENABLED), "false") ||
        equal(module_value(module, MODULE_RECOVERY), "true"))
        return KIND_OTHER;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (table_index(kinds[i].types,
                        own_type ? module_value(own_type, MODULE_BASE_TYPE) : type) >= 0)
            return kinds[i].kind;
    return KIND_OTHER;
}

/* NULL if a makefile names one that we do not know. */
static const char *install_folder(Arena *arena, const Module *module) {
    const char *given = module_value(module, MODULE_FOLDER);
    const char *rest = strchrnul(given, ')');
    bool is_etc = *given ? strstr(given, "_ETC)") != NULL
                         : equal(module_value(module, MODULE_CLASS), "ETC") ||
                               equal(module_value(module, MODULE_TYPE), "prebuilt_etc");
    const char *usual = is_etc ? "etc" : !*given || strstr(given, "_EXECUTABLES)") ? "bin" : "";
    if (*given && (!starts_with(given, "$(TARGET_OUT") || strchr(rest, '$')))
        return NULL;
    return format(arena, "/%s/%s/%s", PARTITION_NAMES[module->partition], usual,
                  *given ? rest + (*rest != '\0') : module_value(module, MODULE_SUBFOLDER));
}

static const char *install_path(Arena *arena, const Module *module) {
    const char *folder = install_folder(arena, module);
    const char *name = module_value(module, MODULE_FILE_NAME);
    if (equal(module_value(module, MODULE_NAMED_BY_SOURCE), "true"))
        name = path_base(module_value(module, MODULE_SOURCES));
    return folder
               ? path_normalize(arena, format(arena, "%s/%s%s", folder, *name ? name : module->name,
                                              module_value(module, MODULE_SUFFIX)))
               : NULL;
}

static const App *app_of(Collector *collector, const Module *module) {
    Arena *arena = collector->arena;
    const char *certificate = module_value(module, MODULE_CERTIFICATE);
    const Module *named =
        *certificate == ':' ? packages_module(collector->packages, certificate + 1) : NULL;
    certificate = named ? module_value(named, MODULE_CERTIFICATE) : certificate;
    App app = {.certificate = *certificate ? path_base(certificate) : "testkey",
               .is_privileged = equal(module_value(module, MODULE_PRIVILEGED), "true")};
    if (module->values[MODULE_PACKAGE].count)
        app.package = module_value(module, MODULE_PACKAGE);
    parse_count(module_value(module, MODULE_TARGET_SDK), &app.target_sdk);
    const char *name = module_value(module, MODULE_MANIFEST);
    const File *manifest = source_skim(
        collector->packages->top,
        path_join(arena, module->folder, *name ? name : "AndroidManifest.xml"), &collector->code);
    if (!manifest)
        return NULL;
    source_count_as_read(collector->packages->top, manifest);
    if (!app_manifest_read(arena, manifest, &app))
        return NULL;
    if (!app.target_sdk)
        parse_count(module_value(module, MODULE_SDK), &app.target_sdk);
    return arena_copy(arena, &app, sizeof app);
}

static const ModuleCode *code_of(Collector *collector, const Module *module) {
    if (!map_get(&collector->by_module, module->name)) {
        ModuleCode read = module_code_read(collector->packages, module, &collector->code);
        map_put(collector->arena, &collector->by_module, module->name,
                arena_copy(collector->arena, &read, sizeof read));
    }
    return map_get(&collector->by_module, module->name);
}

/* The source that names it matters from then on. With `definer`, that file and the headers, which
 * declare the name, do not count. */
static bool is_named_in(Collector *collector, const Module *module, const char *name,
                        const File *definer) {
    EACH (source, code_of(collector, module)->sources.files) {
        if (!name || (definer && (source->includer || source->file == definer)) ||
            !source_mentions(source, span_of(name)))
            continue;
        source_count_as_read(collector->packages->top, source->file);
        return true;
    }
    return false;
}

static bool is_class_used(Collector *collector, const Modules *linked, const PropertyCall *call) {
    EACH (module, *linked)
        if (is_named_in(collector, *module, call->owner, call->where.file))
            return true;
    return false;
}

/* The module's own calls, and those of the libraries that it links. */
static CodeProgram link_program(Collector *collector, Module *module) {
    Arena *arena = collector->arena;
    CodeProgram program = {0};
    Modules linked = {0};
    Map seen = {0};
    PUSH(arena, linked, module);
    map_add(arena, &seen, module->name);
    for (size_t i = 0; i < linked.count; i++) {
        const Module *part = linked.items[i];
        EACH (call, code_of(collector, part)->calls)
            PUSH(arena, program.calls,
                 {call, part->name,
                  .may_be_unused = i && !is_named_in(collector, module, call->function, NULL)});
        EACH (name, part->values[MODULE_LIBRARIES]) {
            Module *library = packages_module(collector->packages, *name);
            if (library && kind_of(collector->packages, library) == KIND_LIBRARY &&
                !strings_contain(&part->values[MODULE_EXCLUDED], *name) &&
                map_add(arena, &seen, library->name))
                PUSH(arena, linked, library);
        }
    }
    Map used = {0};
    EACH (each, program.calls) {
        const char *owner = each->module == module->name ? NULL : each->call->owner;
        if (owner && !map_get(&used, owner))
            map_put(arena, &used, owner,
                    is_class_used(collector, &linked, each->call) ? "yes" : "");
        each->is_unused = owner && !*(const char *)map_get(&used, owner);
    }
    return program;
}

static void add_script(Collector *collector, const char *name, const char *module,
                       const char *path) {
    const File *file = source_skim(collector->packages->top, name, &collector->code);
    if (file && shell_script_add(collector->arena, file, module, path, &collector->code))
        source_count_as_read(collector->packages->top, file);
}

static void add_module(Collector *collector, Module *module, bool is_in_apex) {
    ModuleKind kind = kind_of(collector->packages, module);
    const char *path = is_in_apex || module->has_namesake || kind == KIND_APP
                           ? NULL
                           : install_path(collector->arena, module);
    if (kind == KIND_PREBUILT) {
        Strings names = module_source_names(collector->packages, module, MODULE_SOURCES);
        if (names.count == 1 && (ends_with(names.items[0], ".sh") ||
                                 equal(module_value(module, MODULE_TYPE), "sh_binary")))
            add_script(collector, names.items[0], module->name, path);
    } else if (kind == KIND_PROGRAM || kind == KIND_APP) {
        CodeProgram program = link_program(collector, module);
        program.path = path;
        if (kind == KIND_APP && program.calls.count &&
            !module->values[MODULE_OTHER_MANIFESTS].count)
            program.app = app_of(collector, module);
        if (program.calls.count)
            PUSH(collector->arena, collector->code.programs, program);
    }
}

/* Such as a passthrough HAL: any process may load it. */
static void add_loose_library(Collector *collector, Module *module) {
    if (kind_of(collector->packages, module) != KIND_LIBRARY ||
        map_get(&collector->by_module, module->name))
        return;
    CodeProgram program = link_program(collector, module);
    if (program.calls.count)
        PUSH(collector->arena, collector->code.programs, program);
}

static void add_copied_scripts(Collector *collector, const Evaluation *evaluation) {
    CopiedFiles files = copied_files(evaluation, ".sh");
    EACH (file, files) {
        const char *top = file->path + 1;
        const char *partition = arena_strndup(collector->arena, top, strcspn(top, "/"));
        if (!is_platform_name(file->source) && table_index(PARTITION_NAMES, partition) >= 0)
            add_script(collector, file->source, path_base(file->path), file->path);
    }
}

/* An override_android_app is its base app, under a key or a package name of its own. */
static Module *as_built(Arena *arena, const Packages *packages, Module *module) {
    const Module *base = packages_module(packages, module_value(module, MODULE_BASE_APP));
    if (!base || !equal(module_value(module, MODULE_TYPE), "override_android_app"))
        return module;
    Module *built = arena_copy(arena, base, sizeof *base);
    built->name = module->name;
    if (module->values[MODULE_CERTIFICATE].count)
        built->values[MODULE_CERTIFICATE] = module->values[MODULE_CERTIFICATE];
    if (module->values[MODULE_PACKAGE].count)
        built->values[MODULE_PACKAGE] = module->values[MODULE_PACKAGE];
    return built;
}

static Modules installed_modules(Arena *arena, const Packages *packages) {
    Map left_out = {0};
    EACH (name, packages->names) {
        const Module *module = packages_module(packages, *name);
        for (size_t i = 0; module && i < module->values[MODULE_OVERRIDES].count; i++)
            map_add(arena, &left_out, module->values[MODULE_OVERRIDES].items[i]);
        if (module)
            map_add(arena, &left_out, module_value(module, MODULE_BASE_APP));
    }
    Modules modules = {0};
    EACH (name, packages->names) {
        Module *module = packages_module(packages, *name);
        if (module && map_add(arena, &left_out, module->name))
            PUSH(arena, modules, as_built(arena, packages, module));
    }
    return modules;
}

Code board_code(const Evaluation *evaluation, const Packages *packages) {
    Arena *arena = packages->top->tree->run->arena;
    Collector collector = {arena, packages, .code.was_searched = true};
    Modules modules = installed_modules(arena, packages);
    add_copied_scripts(&collector, evaluation);
    size_t outside_apexes = modules.count;
    for (size_t i = 0; i < outside_apexes; i++)
        EACH (name, modules.items[i]->values[MODULE_APEX_CONTENT])
            if (packages_module(packages, *name))
                PUSH(arena, modules, packages_module(packages, *name));
    for (size_t i = 0; i < modules.count; i++)
        add_module(&collector, modules.items[i], i >= outside_apexes);
    EACH (module, modules)
        add_loose_library(&collector, *module);
    return collector.code;
}
