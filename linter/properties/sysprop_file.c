#include "properties/sysprop_file.h"

#include "base/encoding.h"

enum {
    API_NAME,
    TYPE,
    ACCESS,
    SCOPE,
    PROP_NAME,
    ENUM_VALUES,
    AS_BOOL,
    DEPRECATED,
    LEGACY_NAME,
    FIELD_COUNT
};

static const char *const KEY_NAMES[] = {
    "api_name",        "type",       "access",           "scope", "prop_name", "enum_values",
    "integer_as_bool", "deprecated", "legacy_prop_name", NULL};

typedef struct {
    const char *fields[FIELD_COUNT];
    Location where;
} Block;

typedef struct {
    Arena *arena;
    const File *file;
    const char *at;
    uint32_t line;
    const char *owner, *module;
    LIST(Block) blocks;
} Reader;

/* Skips space, comments and the optional separators. */
static char peek(Reader *reader) {
    for (;; reader->at++) {
        if (*reader->at == '#')
            reader->at = strchrnul(reader->at, '\n');
        if (!is_space(*reader->at) && *reader->at != ',' && *reader->at != ';')
            return *reader->at;
        reader->line += *reader->at == '\n';
    }
}

static const char *read_word(Reader *reader) {
    peek(reader);
    const char *start = reader->at;
    while (is_letter(*reader->at) || is_digit(*reader->at) || *reader->at == '_')
        reader->at++;
    return reader->at > start ? arena_strndup(reader->arena, start, (size_t)(reader->at - start))
                              : NULL;
}

/* A word, or quoted strings that join. */
static const char *read_value(Reader *reader) {
    if (peek(reader) != '"' && peek(reader) != '\'')
        return read_word(reader);
    Text value = {.arena = reader->arena};
    for (char quote; (quote = peek(reader)) == '"' || quote == '\''; reader->at++) {
        for (reader->at++; *reader->at != quote; reader->at++) {
            reader->at += *reader->at == '\\';
            if (!*reader->at || *reader->at == '\n')
                return NULL;
            text_append(&value, reader->at, 1);
        }
    }
    return text_string(&value);
}

static bool read_fields(Reader *reader) {
    Block *block = NULL;
    while (peek(reader)) {
        if (block && (*reader->at == '}' || *reader->at == '>')) {
            reader->at++;
            block = NULL;
            continue;
        }
        Location where = location_at(reader->file, reader->line);
        const char *name = read_word(reader);
        if (!name)
            return false;
        reader->at += peek(reader) == ':';
        if (!block && equal(name, "prop") && (peek(reader) == '{' || peek(reader) == '<')) {
            reader->at++;
            PUSH(reader->arena, reader->blocks, {.where = where});
            block = &reader->blocks.items[reader->blocks.count - 1];
            continue;
        }
        const char *value = read_value(reader);
        int field = table_index(KEY_NAMES, name);
        if (!value)
            return false;
        if (!block && equal(name, "owner"))
            reader->owner = value;
        if (!block && equal(name, "module"))
            reader->module = value;
        if (block && field >= 0 && *value)
            block->fields[field] = value;
        if (block && field == TYPE)
            block->where = where;
    }
    return !block;
}

static const char *value_type_of(Arena *arena, const char *type, const char *enum_values) {
    static const char *const spellings[][2] = {{"Boolean", "bool"}, {"Integer", "int"},
                                               {"Long", "int"},     {"UInt", "uint"},
                                               {"ULong", "uint"},   {"Double", "double"}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (equal(type, spellings[i][0]))
            return spellings[i][1];
    if (!equal(type, "Enum"))
        return "string";
    Strings values = split(arena, or_empty(enum_values), '|');
    return format(arena, "enum %s", join(arena, &values, " "));
}

static const char *default_name(const Reader *reader, const Block *block) {
    const char *owner = or_empty(reader->owner);
    const char *side = equal(owner, "Odm") ? "odm." : "";
    return format(reader->arena, "%s%s%s",
                  equal(or_empty(block->fields[ACCESS]), "ReadWrite") ? "" : "ro.",
                  equal(owner, "Vendor") ? "vendor." : side, or_empty(block->fields[API_NAME]));
}

/* As protobuf prints it: in the order of the fields, and without those that have their default. */
static const char *api_text(Arena *arena, const Block *block) {
    static const char *const defaults[] = {"Boolean", "Readonly", "Public",
                                           "System",  "false",    NULL};
    Text text = {.arena = arena};
    text_add(&text, "  prop {\n");
    for (int field = 0; field < FIELD_COUNT; field++) {
        const char *value = block->fields[field];
        bool is_string =
            field == API_NAME || field == PROP_NAME || field == ENUM_VALUES || field == LEGACY_NAME;
        if (value && is_string)
            text_printf(&text, "    %s: \"%s\"\n", KEY_NAMES[field], value);
        else if (value && table_index(defaults, value) < 0)
            text_printf(&text, "    %s: %s\n", KEY_NAMES[field], value);
    }
    text_add(&text, "  }\n");
    return text.data;
}

const char *sysprop_file_read(Arena *arena, const File *file, Sysprops *properties) {
    Reader reader = {.arena = arena, .file = file, .at = file->data, .line = 1};
    if (!read_fields(&reader) || reader.at != file->data + file->size)
        return format(arena, "%s:%u is not a valid .sysprop file%s%s", file->path, reader.line,
                      encoding_fault(file) ? ": it " : "", or_empty(encoding_fault(file)));
    const char *module = or_empty(reader.module);
    const char *head = format(arena, "  module: \"%s\"\n", module);
    if (reader.owner && !equal(reader.owner, "Platform"))
        head = format(arena, "  owner: %s\n%s", reader.owner, head);
    EACH (block, reader.blocks) {
        if (!block->fields[PROP_NAME])
            block->fields[PROP_NAME] = default_name(&reader, block);
        const char *type = block->fields[TYPE] ? block->fields[TYPE] : "Boolean";
        PUSH(arena, *properties,
             {block->fields[PROP_NAME], block->fields[LEGACY_NAME], type,
              value_type_of(arena, type, block->fields[ENUM_VALUES]),
              equal(or_empty(block->fields[SCOPE]), "Internal"), block->where, module,
              or_empty(block->fields[API_NAME]), head, api_text(arena, block)});
    }
    return NULL;
}
