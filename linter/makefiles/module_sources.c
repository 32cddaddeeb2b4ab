#include "makefiles/module_sources.h"

#include "base/path.h"
#include "code/source_calls.h"

#include <fnmatch.h>

/* As Soong's patterns: two stars stand for any folders, or for none. */
static bool matches(Arena *arena, const char *pattern, const char *name) {
    const char *stars = strstr(pattern, "**/");
    if (!stars)
        return fnmatch(pattern, name, FNM_PATHNAME) == 0;
    const char *head = arena_strndup(arena, pattern, (size_t)(stars - pattern));
    for (const char *at = name; (at = strchr(at, '/')); at++)
        if (fnmatch(stars + strlen("**/"), at + 1, FNM_PATHNAME) == 0)
            return fnmatch(format(arena, "%s*", head), name, 0) == 0;
    return false;
}

static const char *name_from_top(Arena *arena, const Module *module, const char *path) {
    static const char own_folder[] = "$(LOCAL_PATH)";
    if (starts_with(path, own_folder))
        path = format(arena, ".%s", path + strlen(own_folder));
    return path_normalize(arena, path_join(arena, module->folder, path));
}

static bool is_test(const Module *module, const char *name) {
    static const char *const signs[] = {"/test/", "/tests/", "/androidTest/", "_test.",
                                        "_unittest."};
    const char *below = path_below(module->folder, name) ? name + strlen(module->folder) : name;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(below, signs[i]))
            return true;
    return false;
}

static Strings names_of(const Packages *packages, const Module *module, ModuleKey key,
                        Map *groups) {
    Arena *arena = packages->top->tree->run->arena;
    Strings names = {0};
    EACH (value, module->values[key]) {
        const char *name = name_from_top(arena, module, *value);
        if (**value == ':' || starts_with(*value, "//")) {
            const Module *group = packages_module(packages, *value + (**value == ':'));
            Strings members = {0};
            if (group && equal(module_value(group, MODULE_TYPE), "filegroup") &&
                !group->has_namesake && map_add(arena, groups, group->name))
                members = names_of(packages, group, MODULE_SOURCES, groups);
            strings_extend(arena, &names, &members);
        } else if (strchr(name, '*')) {
            Strings files =
                packages_files_from(packages, arena_strndup(arena, name, strcspn(name, "*")));
            EACH (file, files)
                if (matches(arena, name, *file))
                    PUSH(arena, names, *file);
        } else if (!strpbrk(name, "$(),")) {
            PUSH(arena, names, name);
        }
    }
    if (key == MODULE_EXCLUDED)
        return names;
    Strings excluded = names_of(packages, module, MODULE_EXCLUDED, groups);
    Strings kept = {0};
    EACH (name, names)
        if (!strings_contain(&excluded, *name) && !is_test(module, *name))
            PUSH(arena, kept, *name);
    return kept;
}

Strings module_source_names(const Packages *packages, const Module *module, ModuleKey key) {
    return names_of(packages, module, key, &(Map){0});
}

/* A fault in code is the compiler's business, and must not keep the policy from being checked. */
static const File *read_leniently(Tree *tree, const char *path, bool skims) {
    Run before = *tree->run;
    const File *file = (skims && tree->skim ? tree->skim : tree->read)(tree, path);
    tree->run->conflict = before.conflict;
    if (!before.error)
        run_forget_error(tree->run);
    return file;
}

const File *source_skim(const Top *top, const char *name, Code *code) {
    const File *file = top_kind(top, name) == ENTRY_FILE
                           ? read_leniently(top->tree, top_path_of(top, name), true)
                           : NULL;
    /* A manifest may be in UTF-16, and a script may end in binary data. */
    if (file && memchr(file->data, '\0', file->size) && !ends_with(name, ".xml") &&
        !starts_with(file->data, "#!"))
        file = NULL;
    if (!file && !strings_contain(&code->unread, name))
        PUSH(top->tree->run->arena, code->unread, name);
    return file;
}

void source_count_as_read(const Top *top, const File *file) {
    if (top->tree->skim)
        read_leniently(top->tree, file->path, false);
}

typedef struct {
    const Packages *packages;
    const Module *module;
    Code *code;
    ModuleSources sources;
    Strings names; /* of the sources */
    Map seen;
} Gathering;

static void add_source(Gathering *gathering, const char *name, SourceFile source) {
    Arena *arena = gathering->sources.arena;
    source.file = language_of(name) && map_add(arena, &gathering->seen, name)
                      ? source_skim(gathering->packages->top, name, gathering->code)
                      : NULL;
    if (!source.file)
        return;
    PUSH(arena, gathering->sources.files, source);
    PUSH(arena, gathering->names, name);
}

static bool add_header(Gathering *gathering, const char *folder, const char *header,
                       SourceFile source) {
    Arena *arena = gathering->sources.arena;
    const char *name = path_join(arena, folder, header);
    name = strstr(name, "./") ? path_normalize(arena, name) : name;
    Strings files = packages_files_from(gathering->packages, name);
    bool is_there = files.count && equal(files.items[0], name);
    if (is_there)
        add_source(gathering, name, source);
    return is_there;
}

static void add_headers(Gathering *gathering, size_t index, const Strings *folders) {
    Arena *arena = gathering->sources.arena;
    const char *data = gathering->sources.files.items[index].file->data;
    const char *own_folder = path_folder(arena, gathering->names.items[index]);
    for (const char *at = data; (at = strstr(at, "#include"));) {
        SourceFile source = {.includer = index + 1, .included_at = at + 1};
        bool starts_line = at == data || at[-1] == '\n';
        at += strlen("#include");
        at += strspn(at, " \t");
        if (!starts_line || (*at != '"' && *at != '<'))
            continue;
        const char *header = arena_strndup(arena, at + 1, strcspn(at + 1, "\">\n"));
        bool is_found = *at == '"' && add_header(gathering, own_folder, header, source);
        EACH (folder, *folders)
            is_found = is_found || add_header(gathering, *folder, header, source);
    }
}

static void add_sources(Gathering *gathering, ModuleKey key) {
    Arena *arena = gathering->sources.arena;
    const Module *module = gathering->module;
    Strings folders = {0};
    PUSH(arena, folders, module->folder);
    EACH (folder, module->values[MODULE_INCLUDE_FOLDERS])
        PUSH(arena, folders, name_from_top(arena, module, *folder));
    size_t next = gathering->names.count;
    Strings names = module_source_names(gathering->packages, module, key);
    EACH (name, names)
        add_source(gathering, *name, (SourceFile){0});
    for (; next < gathering->names.count; next++)
        if (language_of(gathering->names.items[next]) == LANGUAGE_C)
            add_headers(gathering, next, &folders);
}

ModuleCode module_code_read(const Packages *packages, const Module *module, Code *code) {
    Arena *arena = packages->top->tree->run->arena;
    Gathering gathering = {packages, module, code,
                           .sources = {.arena = arena, .flags = module->values[MODULE_FLAGS]}};
    add_sources(&gathering, MODULE_SOURCES);
    size_t sure_count = module->has_namesake ? 0 : gathering.names.count;
    add_sources(&gathering, MODULE_CONDITIONAL_SOURCES);
    PropertyCalls calls = source_calls(&gathering.sources);
    SourceFile *files = gathering.sources.files.items;
    for (size_t i = gathering.sources.files.count; i-- > 0;) {
        if (!files[i].has_mattered)
            continue;
        source_count_as_read(packages->top, files[i].file);
        if (files[i].includer)
            files[files[i].includer - 1].has_mattered = true;
        EACH (call, calls)
            call->is_conditional |= i >= sure_count && call->where.file == files[i].file;
    }
    return (ModuleCode){gathering.sources, calls};
}
