#include "makefiles/modules.h"

#include "base/path.h"
#include "make/parser.h"
#include "make/scan.h"

typedef struct {
    Arena *arena;
    const char *folder;
    Module module;
    Strings sources;
    bool goes_to_init, is_for_recovery;
    Modules done;
} Reader;

static bool is_one_of(const char *word, const char *const *words) {
    return table_index(words, word) >= 0;
}

static void add_script(Reader *reader, Strings *scripts, const char *path) {
    if (ends_with(path, ".rc") && !strpbrk(path, ":$"))
        PUSH(reader->arena, *scripts, path_join(reader->arena, reader->folder, path));
}

static void set_install_path(Reader *reader, const char *path) {
    reader->goes_to_init |= path_below("init", path) || strstr(path, "/init");
    if (strstr(path, "TARGET_OUT_VENDOR"))
        reader->module.partition = PARTITION_VENDOR;
    if (strstr(path, "TARGET_OUT_ODM"))
        reader->module.partition = PARTITION_ODM;
}

static void set(Reader *reader, const char *key, const char *value) {
    Module *module = &reader->module;
    bool is_true = equal(value, "true");
    if (is_one_of(key, (const char *[]){"name", "LOCAL_MODULE", NULL}))
        module->name = module->name ? module->name : value;
    else if (is_one_of(key, (const char *[]){"init_rc", "LOCAL_INIT_RC", NULL}))
        add_script(reader, &module->scripts, value);
    else if (is_one_of(key, (const char *[]){"src", "srcs", "LOCAL_SRC_FILES", NULL}))
        add_script(reader, &reader->sources, value);
    else if (is_one_of(key, (const char *[]){"required", "LOCAL_REQUIRED_MODULES", NULL}))
        PUSH(reader->arena, module->required, value);
    else if (equal(key, "defaults"))
        PUSH(reader->arena, module->defaults, value);
    else if (is_one_of(key,
                       (const char *[]){"sub_dir", "relative_install_path", "LOCAL_MODULE_PATH",
                                        "LOCAL_MODULE_RELATIVE_PATH", NULL}))
        set_install_path(reader, value);
    else if (is_true && is_one_of(key, (const char *[]){"vendor", "proprietary", "soc_specific",
                                                        "LOCAL_VENDOR_MODULE",
                                                        "LOCAL_PROPRIETARY_MODULE", NULL}))
        module->partition = PARTITION_VENDOR;
    else if (is_true &&
             is_one_of(key, (const char *[]){"device_specific", "LOCAL_ODM_MODULE", NULL}))
        module->partition = PARTITION_ODM;
    else if (is_true && equal(key, "recovery"))
        reader->is_for_recovery = true;
}

static void end_module(Reader *reader) {
    if (reader->goes_to_init)
        strings_extend(reader->arena, &reader->module.scripts, &reader->sources);
    if (reader->is_for_recovery)
        reader->module.scripts.count = 0;
    if (reader->module.name)
        PUSH(reader->arena, reader->done, reader->module);
    *reader = (Reader){.arena = reader->arena, .folder = reader->folder, .done = reader->done};
}

/* A word, a string with its opening quote, or one other character. Empty at the end. */
static Span next_token(const char **at) {
    const char *c = *at;
    while (is_space(*c) || starts_with(c, "//") || starts_with(c, "/*")) {
        const char *closer = c[1] == '*' ? "*/" : "\n";
        const char *end = is_space(*c) ? NULL : strstr(c + 2, closer);
        c += is_space(*c) ? 1 : end ? (size_t)(end - c) + strlen(closer) : strlen(c);
    }
    Span token = {c, *c != '\0'};
    if (*c == '"')
        while (c[token.length] && c[token.length] != '"')
            token.length += 1 + (c[token.length] == '\\' && c[token.length + 1]);
    else if (is_make_name_character(*c))
        while (is_make_name_character(c[token.length]))
            token.length++;
    *at = c + token.length + (*c == '"' && c[token.length]);
    return token;
}

Modules modules_of_blueprint(Arena *arena, const char *folder, const File *file) {
    Reader reader = {.arena = arena, .folder = folder};
    const char *at = file->data;
    const char *key = "";
    size_t depth = 0;
    for (Span token, last = span_of(""); (token = next_token(&at)).length; last = token) {
        if (*token.start == '{')
            depth++;
        else if (*token.start == '}' && depth && --depth == 0)
            end_module(&reader);
        else if (*token.start == ':')
            key = depth == 1 ? span_copy(arena, last) : "";
        else if (depth == 1 && *token.start == '"')
            set(&reader, key, arena_strndup(arena, token.start + 1, token.length - 1));
        else if (depth == 1 && span_is(token, "true"))
            set(&reader, key, "true");
    }
    return reader.done;
}

Modules modules_of_makefile(Arena *arena, const char *folder, const File *file) {
    static const char own_name[] = "$(LOCAL_MODULE)";
    Reader reader = {.arena = arena, .folder = folder};
    const Makefile *makefile = makefile_parse(arena, folder, file);
    EACH (item, makefile->outline) {
        const MakeStatement *line = *item;
        if (line->kind == MAKE_INCLUDE && (span_contains(line->argument, "$(BUILD_") ||
                                           span_contains(line->argument, "CLEAR_VARS")))
            end_module(&reader);
        Span word;
        for (Span rest = line->argument;
             line->kind == MAKE_ASSIGNMENT && span_next_word(&rest, &word);) {
            const char *value = span_copy(arena, word);
            const char *name = strstr(value, own_name);
            if (name && reader.module.name)
                value = format(arena, "%.*s%s%s", (int)(name - value), value, reader.module.name,
                               name + strlen(own_name));
            if (!equal(value, "\\"))
                set(&reader, span_copy(arena, line->name), value);
        }
    }
    return reader.done;
}

static void read_build_files(const Top *top, const char *folder, Map *by_name) {
    Arena *arena = top->tree->run->arena;
    const File *blueprint = top_read(top, path_join(arena, folder, "Android.bp"));
    const File *makefile = top_read(top, path_join(arena, folder, "Android.mk"));
    Modules found[] = {blueprint ? modules_of_blueprint(arena, folder, blueprint) : (Modules){0},
                       makefile ? modules_of_makefile(arena, folder, makefile) : (Modules){0}};
    for (size_t i = 0; i < COUNT_OF(found); i++)
        EACH (module, found[i])
            if (!map_get(by_name, module->name))
                map_put(arena, by_name, module->name, module);
}

static void apply_defaults(Arena *arena, Map *by_name) {
    for (size_t i = 0; i < by_name->capacity; i++) {
        Module *module = by_name->slots[i].value;
        Map seen = {0};
        Strings names = {0};
        if (module)
            strings_extend(arena, &names, &module->defaults);
        for (size_t next = 0; module && next < names.count; next++) {
            const Module *defaults = map_get(by_name, names.items[next]);
            if (!defaults || defaults == module || !map_add(arena, &seen, defaults->name))
                continue;
            strings_extend(arena, &names, &defaults->defaults);
            EACH (script, defaults->scripts)
                if (!strings_contain(&module->scripts, *script))
                    PUSH(arena, module->scripts, *script);
            if (!is_vendor_side(module->partition))
                module->partition = defaults->partition;
        }
    }
}

Map modules_with_scripts(const Top *top, const Strings *folders) {
    Arena *arena = top->tree->run->arena;
    Map by_name = {0};
    Map visited = {0};
    EACH (root, *folders) {
        Strings scripts = top_find_files(top, *root, "*.rc");
        EACH (script, scripts)
            for (const char *folder = path_folder(arena, path_join(arena, *root, *script));
                 path_below(*root, folder) && map_add(arena, &visited, folder);
                 folder = path_folder(arena, folder))
                read_build_files(top, folder, &by_name);
    }
    apply_defaults(arena, &by_name);
    return by_name;
}
