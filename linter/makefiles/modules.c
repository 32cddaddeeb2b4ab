#include "makefiles/modules.h"

#include "base/limits.h"
#include "base/map.h"
#include "base/path.h"
#include "make/parser.h"
#include "make/scan.h"

static const struct {
    ModuleKey key;
    const char *names;
} KEYS[] = {
    {MODULE_BASE_TYPE, "module_type"},
    {MODULE_SCRIPTS, "init_rc LOCAL_INIT_RC"},
    {MODULE_SOURCES, "src srcs LOCAL_SRC_FILES"},
    {MODULE_EXCLUDED, "exclude_srcs exclude_static_libs exclude_shared_libs"},
    {MODULE_INCLUDE_FOLDERS,
     "local_include_dirs export_include_dirs LOCAL_C_INCLUDES LOCAL_EXPORT_C_INCLUDE_DIRS"},
    {MODULE_FLAGS, "cflags cppflags LOCAL_CFLAGS LOCAL_CPPFLAGS"},
    {MODULE_LIBRARIES,
     "static_libs shared_libs whole_static_libs jni_libs LOCAL_STATIC_LIBRARIES "
     "LOCAL_SHARED_LIBRARIES LOCAL_WHOLE_STATIC_LIBRARIES LOCAL_JNI_SHARED_LIBRARIES "
     "LOCAL_STATIC_JAVA_LIBRARIES LOCAL_STATIC_ANDROID_LIBRARIES"},
    {MODULE_REQUIRED, "required LOCAL_REQUIRED_MODULES"},
    {MODULE_DEFAULTS, "defaults"},
    {MODULE_BASE_APP, "base"},
    {MODULE_OVERRIDES, "overrides LOCAL_OVERRIDES_PACKAGES LOCAL_OVERRIDES_MODULES"},
    {MODULE_APEX_CONTENT, "binaries sh_binaries apps native_shared_libs"},
    {MODULE_FILE_NAME, "stem filename LOCAL_MODULE_STEM"},
    {MODULE_SUFFIX, "suffix LOCAL_MODULE_SUFFIX"},
    {MODULE_NAMED_BY_SOURCE, "filename_from_src"},
    {MODULE_CLASS, "LOCAL_MODULE_CLASS"},
    {MODULE_FOLDER, "LOCAL_MODULE_PATH"},
    {MODULE_SUBFOLDER, "sub_dir relative_install_path LOCAL_MODULE_RELATIVE_PATH"},
    {MODULE_ENABLED, "enabled installable"},
    {MODULE_RECOVERY, "recovery ramdisk vendor_ramdisk"},
    {MODULE_CERTIFICATE, "certificate LOCAL_CERTIFICATE"},
    {MODULE_PRIVILEGED, "privileged LOCAL_PRIVILEGED_MODULE"},
    {MODULE_MANIFEST, "manifest LOCAL_MANIFEST_FILE"},
    {MODULE_OTHER_MANIFESTS, "additional_manifests LOCAL_FULL_MANIFEST_FILE"},
    {MODULE_PACKAGE, "package_name"},
    {MODULE_SDK, "sdk_version LOCAL_SDK_VERSION"},
    {MODULE_TARGET_SDK, "target_sdk_version"},
};

static const char *const PARTITION_KEYS[PARTITION_COUNT] = {
    [PARTITION_SYSTEM] = "",
    [PARTITION_SYSTEM_EXT] = "system_ext_specific LOCAL_SYSTEM_EXT_MODULE",
    [PARTITION_PRODUCT] = "product_specific LOCAL_PRODUCT_MODULE",
    [PARTITION_VENDOR] =
        "vendor proprietary soc_specific LOCAL_VENDOR_MODULE LOCAL_PROPRIETARY_MODULE",
    [PARTITION_ODM] = "device_specific LOCAL_ODM_MODULE",
};

typedef struct {
    Arena *arena;
    const char *own_folder, *folder; /* of the file, and of its sources */
    Module module;
    Span key;
    Strings *values;  /* where the key's go; NULL if we do not need them */
    Map variables;    /* by name: Strings */
    const Map *board; /* the values of the board's make variables */
    Modules done;
} Reader;

const char *module_value(const Module *module, ModuleKey key) {
    const Strings *values = &module->values[key];
    return values->count ? values->items[values->count - 1] : "";
}

static bool is_among(Span word, const char *words) {
    for (const char *at = words; word.length && *word.start && (at = strchr(at, *word.start)); at++)
        if ((at == words || at[-1] == ' ') && span_equal((Span){at, strcspn(at, " ")}, word))
            return true;
    return false;
}

static Strings *variable(Reader *reader, Span name) {
    void **slot = map_slot(reader->arena, &reader->variables, name.start, name.length);
    return *slot = *slot ? *slot : NEW(reader->arena, Strings);
}

/* Under a condition, sources are kept apart, and no library or flag is taken for certain. */
static void start_key(Reader *reader, Span name, bool is_conditional) {
    reader->key = name;
    reader->values = NULL;
    for (size_t i = 0; i < COUNT_OF(KEYS) && !reader->values; i++) {
        ModuleKey key = KEYS[i].key;
        if (!is_among(name, KEYS[i].names))
            continue;
        if (is_conditional && (key == MODULE_LIBRARIES || key == MODULE_FLAGS))
            return;
        key = is_conditional && key == MODULE_SOURCES ? MODULE_CONDITIONAL_SOURCES : key;
        reader->values = &reader->module.values[key];
    }
}

static void add_value(Reader *reader, const char *value) {
    Module *module = &reader->module;
    if (reader->values)
        PUSH(reader->arena, *reader->values, value);
    else if (!module->name && is_among(reader->key, "name LOCAL_MODULE LOCAL_PACKAGE_NAME"))
        module->name = value;
    for (Partition partition = 0; partition < PARTITION_COUNT && equal(value, "true"); partition++)
        if (is_among(reader->key, PARTITION_KEYS[partition]))
            module->partition = partition;
}

static void add_variable(Reader *reader, Span name) {
    enum { MOST_VALUES = 10000 };
    const Strings *known = map_find(&reader->variables, name.start, name.length);
    Strings values = known && known->count < MOST_VALUES ? *known : (Strings){0};
    EACH (value, values)
        add_value(reader, *value);
}

static void add_scripts(const Reader *reader, const Strings *paths, Strings *scripts) {
    EACH (path, *paths)
        if (ends_with(*path, ".rc") && !strpbrk(*path, ":$"))
            PUSH(reader->arena, *scripts, path_join(reader->arena, reader->folder, *path));
}

static void end_module(Reader *reader) {
    Module *module = &reader->module;
    Strings places = module->values[MODULE_SUBFOLDER];
    COPY_ON_PUSH(places);
    strings_extend(reader->arena, &places, &module->values[MODULE_FOLDER]);
    bool goes_to_init = false;
    EACH (place, places) {
        goes_to_init |= path_below("init", *place) || strstr(*place, "/init");
        if (strstr(*place, "TARGET_OUT_VENDOR"))
            module->partition = PARTITION_VENDOR;
        if (strstr(*place, "TARGET_OUT_ODM"))
            module->partition = PARTITION_ODM;
    }
    Strings scripts = {0};
    add_scripts(reader, &module->values[MODULE_SCRIPTS], &scripts);
    for (ModuleKey key = MODULE_SOURCES; goes_to_init && key <= MODULE_CONDITIONAL_SOURCES; key++)
        add_scripts(reader, &module->values[key], &scripts);
    bool is_for_recovery = equal(module_value(module, MODULE_RECOVERY), "true");
    module->values[MODULE_SCRIPTS] = is_for_recovery ? (Strings){0} : scripts;
    module->folder = reader->folder;
    if (module->name)
        PUSH(reader->arena, reader->done, arena_copy(reader->arena, module, sizeof *module));
    *module = (Module){0};
    start_key(reader, span_of(""), false);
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

/* Inside a map such as `arch`, only what says which code is built is of use. */
static void start_inner_key(Reader *reader, Span name, bool is_conditional) {
    bool is_wanted = is_among(name, "srcs exclude_srcs exclude_static_libs exclude_shared_libs "
                                    "static_libs shared_libs whole_static_libs cflags");
    is_wanted |= !is_conditional && span_is(name, "enabled");
    start_key(reader, is_wanted ? name : span_of(""), is_conditional);
}

Modules modules_of_blueprint(Arena *arena, const char *folder, const File *file) {
    Reader reader = {.arena = arena, .folder = folder};
    const char *at = file->data;
    size_t depth = 0;
    size_t sure_depth = 0; /* of the maps that hold for every build of the device */
    Span name = span_of("");
    for (Span token, last = name; (token = next_token(&at)).length; last = token) {
        char c = *token.start;
        if (c == '{') {
            if (!depth)
                PUSH(arena, reader.module.values[MODULE_TYPE], span_copy(arena, last));
            sure_depth += sure_depth == depth && (!depth || is_among(name, "target android"));
            depth++;
        } else if (c == '}' && depth) {
            sure_depth -= sure_depth == depth;
            if (--depth == 0)
                end_module(&reader);
        } else if (c == ':' && *last.start != '"' && *last.start != ')' &&
                   !span_is(last, "default")) {
            name = last;
            (depth == 1 ? start_key : start_inner_key)(&reader, name, sure_depth < depth);
        } else if (span_is(token, "select")) {
            start_inner_key(&reader, span_is(name, "srcs") ? name : span_of(""), true);
        } else if (c == '=' && !depth) {
            reader.values = variable(&reader, name);
        } else if (c == '"') {
            add_value(&reader, arena_strndup(arena, token.start + 1, token.length - 1));
        } else if (span_is(token, "true") || span_is(token, "false")) {
            add_value(&reader, span_copy(arena, token));
        } else if (is_make_name_character(c)) {
            name = depth ? name : token;
            if (strchr(":+=", *last.start))
                add_variable(&reader, token);
        }
    }
    return reader.done;
}

/* `$(call all-java-files-under, src)` and its kin become patterns. */
static bool add_files_under(Reader *reader, Span *rest) {
    const char *end = memchr(rest->start, ')', rest->length);
    if (!end || !span_starts_with(*rest, "$(call all-"))
        return false;
    const char *call = arena_strndup(reader->arena, rest->start, (size_t)(end - rest->start));
    const char *kind =
        call + strlen(strstr(call, "all-subdir-") ? "$(call all-subdir-" : "$(call all-");
    Span folders = span_of(strchr(call, ',') ? strchr(call, ',') + 1 : ".");
    for (Span folder; span_next_word(&folders, &folder);)
        add_value(reader, format(reader->arena, "%.*s/**/*.%.*s", (int)folder.length, folder.start,
                                 (int)strcspn(kind, "-"), kind));
    *rest = (Span){end + 1, rest->length - (size_t)(end + 1 - rest->start)};
    return true;
}

/* We do not work out functions that choose among words, so all that they touch is in doubt. */
static void start_assignment(Reader *reader, const MakeStatement *line, bool is_conditional) {
    Strings *values = reader->module.values;
    bool chooses =
        span_contains(line->argument, "$(if ") || span_contains(line->argument, "$(filter");
    start_key(reader, line->name, is_conditional || chooses);
    if (span_is(line->name, "LOCAL_PATH"))
        reader->folder = span_contains(line->argument, "$")
                             ? reader->own_folder
                             : span_copy(reader->arena, span_trim(line->argument));
    if (!span_starts_with(line->name, "LOCAL_") && !is_conditional && !chooses)
        reader->values = variable(reader, line->name);
    if (line->sign == '+' || !reader->values)
        return;
    if (reader->values == &values[MODULE_CONDITIONAL_SOURCES]) {
        strings_extend(reader->arena, reader->values, &values[MODULE_SOURCES]);
        values[MODULE_SOURCES] = (Strings){0};
    } else if (!is_conditional &&
               !span_contains(line->argument, span_copy(reader->arena, line->name))) {
        *reader->values = (Strings){0};
    }
}

enum { LONGEST_WORD = 1024 };

/* NULL unless it is known, and is one word. */
static const char *word_in(const Reader *reader, Span name) {
    const Strings *own = map_find(&reader->variables, name.start, name.length);
    const char *value = map_find(reader->board, name.start, name.length);
    if (own)
        value = own->count == 1 ? own->items[0] : NULL;
    else if (span_is(name, "LOCAL_MODULE"))
        value = reader->module.name;
    return value && strlen(value) < LONGEST_WORD && !strchr(value, ' ') ? value : NULL;
}

/* As in `sensors.$(TARGET_BOARD_PLATFORM)`. What is not known stays as it is written. */
static const char *with_known_words(const Reader *reader, const char *text) {
    Text value = {.arena = reader->arena};
    for (const char *at; (at = strstr(text, "$(")) && value.length < LONGEST_WORD;) {
        Span name = {at + 2, strcspn(at + 2, "()")};
        const char *word = name.start[name.length] == ')' ? word_in(reader, name) : NULL;
        text_append(&value, text, (size_t)((word ? at : name.start) - text));
        text_add(&value, or_empty(word));
        text = name.start + (word ? name.length + 1 : 0);
    }
    text_add(&value, text);
    return text_string(&value);
}

static void read_assignment(Reader *reader, const MakeStatement *line, bool is_conditional) {
    start_assignment(reader, line, is_conditional);
    Span word;
    for (Span rest = span_trim(line->argument); rest.length; rest = span_trim(rest)) {
        if (add_files_under(reader, &rest) || !span_next_word(&rest, &word))
            continue;
        while (span_contains(word, "*") && word.start[word.length - 1] == ')')
            word.length--; /* of a $(wildcard) */
        const char *value = span_copy(reader->arena, word);
        Span inside = {word.start + 2, word.length - strlen("$()")};
        if (starts_with(value, "$(") && word.start[word.length - 1] == ')' &&
            map_find(&reader->variables, inside.start, inside.length))
            add_variable(reader, inside);
        else if (!equal(value, "\\"))
            add_value(reader, strchr(value, '$') ? with_known_words(reader, value) : value);
    }
}

/* A condition around a whole module says nothing of its parts. */
static void read_statements(Reader *reader, const MakeStatements *lines, bool is_conditional,
                            int depth) {
    EACH (item, *lines) {
        const MakeStatement *line = *item;
        if (line->kind == MAKE_ASSIGNMENT) {
            read_assignment(reader, line, is_conditional);
        } else if (line->kind == MAKE_INCLUDE && (span_contains(line->argument, "$(BUILD_") ||
                                                  span_contains(line->argument, "CLEAR_VARS"))) {
            PUSH(reader->arena, reader->module.values[MODULE_TYPE],
                 span_copy(reader->arena, span_trim(line->argument)));
            end_module(reader);
            is_conditional = false;
        } else if (depth < LIMIT_NESTING) {
            bool is_branch = is_conditional || line->kind != MAKE_RECIPE;
            read_statements(reader, &line->body, is_branch, depth + 1);
            read_statements(reader, &line->otherwise, is_branch, depth + 1);
        }
    }
}

Modules modules_of_makefile(Arena *arena, const char *folder, const File *file, const Map *board) {
    Reader reader = {.arena = arena, .own_folder = folder, .folder = folder, .board = board};
    read_statements(&reader, &makefile_parse(arena, folder, file)->statements, false, 0);
    return reader.done;
}
