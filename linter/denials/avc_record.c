#include "denials/avc_record.h"

#include "base/text.h"

typedef enum {
    SCONTEXT,
    TCONTEXT,
    TCLASS,
    PERMISSIVE,
    PROPERTY,
    SERVICE,
    INTERFACE,
    PATH,
    NAME,
    INODE,
    IOCTLCMD,
    TRAWCON,
    KEPT_KEY_COUNT,
} Key;

static const char *const KEYS[] = {
    "scontext=", "tcontext=", "tclass=", "permissive=", "property=",   "service=", "interface=",
    "path=",     "name=",     "ino=",    "ioctlcmd=",   "trawcon=",    "pid=",     "uid=",
    "gid=",      "sid=",      "comm=",   "dev=",        "capability=", "app=",     "srawcon=",
};

static int key_at(const char *text) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (starts_with(text, KEYS[i]))
            return (int)i;
    return -1;
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (is_letter(text[length]) || is_digit(text[length]) || text[length] == '_')
        length++;
    return length;
}

/* The kernel writes a value that holds a space or a quote in hex, so a space ends every value. */
static bool read_fields(Arena *arena, const char *text, const char **values) {
    memset((void *)values, 0, KEPT_KEY_COUNT * sizeof *values);
    Span word;
    for (Span rest = span_of(text); span_next_word(&rest, &word);) {
        int key = key_at(word.start);
        if (key < 0 || key >= KEPT_KEY_COUNT)
            continue;
        if (values[key])
            return values[TCLASS] != NULL; /* from here on it is another record */
        const char *value = word.start + strlen(KEYS[key]);
        if (key <= TCLASS && *value == ' ' && key_at(value + 1) < 0)
            value++; /* wrapped after the = */
        value += strspn(value, "\\\"");
        values[key] = arena_strndup(arena, value, strcspn(value, " \t\\\"'`"));
    }
    return true;
}

/* False if the context is cut short before its level. */
static bool read_context(Arena *arena, const char *context, const char **type, const char **level) {
    const char *role = context ? strchr(context, ':') : NULL;
    const char *start = role ? strchr(role + 1, ':') : NULL;
    const char *end = start ? strchr(start + 1, ':') : NULL;
    if (!end || end == start + 1)
        return false;
    *type = arena_strndup(arena, start + 1, (size_t)(end - start - 1));
    size_t length = strspn(++end, "sc0123456789:,.-");
    while (length && !is_digit(end[length - 1]))
        length--;
    *level = length ? arena_strndup(arena, end, length) : "s0";
    return true;
}

static const char *decoded_path(Arena *arena, const char *path) {
    size_t length = strlen(or_empty(path));
    if (!length || !starts_with(path, "2F") || strspn(path, "0123456789ABCDEF") != length)
        return length ? path : NULL;
    char *decoded = arena_alloc(arena, length / 2 + 1);
    for (size_t i = 0; i < length / 2; i++)
        decoded[i] = (char)strtoul((char[]){path[2 * i], path[2 * i + 1], 0}, NULL, 16);
    return decoded;
}

static const char *class_of(Arena *arena, const char *const *values) {
    if (name_length(or_empty(values[TCLASS])))
        return arena_strndup(arena, values[TCLASS], name_length(values[TCLASS]));
    if (values[PROPERTY])
        return "property_service";
    if (values[INTERFACE])
        return "hwservice_manager";
    return values[SERVICE] ? "service_manager" : NULL;
}

static const char *unless_empty(const char *text) {
    return text && *text ? text : NULL;
}

static bool fill_in(Arena *arena, const char *const *values, Denial *denial) {
    denial->class_name = class_of(arena, values);
    denial->property = unless_empty(values[PROPERTY]);
    denial->name = unless_empty(values[values[SERVICE]     ? SERVICE
                                       : values[INTERFACE] ? INTERFACE
                                                           : NAME]);
    denial->path = decoded_path(arena, values[PATH]);
    denial->inode = values[INODE];
    denial->is_opened = !denial->path;
    const char *raw_level = NULL;
    read_context(arena, values[TRAWCON], &denial->stored_type, &raw_level);
    if (unless_empty(values[IOCTLCMD]))
        denial->ioctl_number = (int)(strtoul(values[IOCTLCMD], NULL, 16) & UINT16_MAX);
    /* A property's name tells its type. */
    return read_context(arena, values[SCONTEXT], &denial->domain, &denial->source_level) &&
           (read_context(arena, values[TCONTEXT], &denial->type, &denial->target_level) ||
            (denial->property && equal(denial->class_name, "property_service"))) &&
           denial->class_name;
}

/* Whether the line goes on with a class name that the text ends in. */
static bool continues_class(const char *text, const char *line) {
    const char *name = strstr(text, "tclass=") + strlen("tclass=");
    const char *rest = line + name_length(line);
    return !name[name_length(name)] && key_at(line) < 0 &&
           (!*name || starts_with(rest, " permissive=") ||
            (!*rest && (ends_with(name, "_") || *line == '_' || strlen(name) < strlen("dir"))));
}

static bool read_permissions(Arena *arena, const char *text, Denial *denial) {
    const char *close = strchr(text, '}');
    if (!close)
        return false;
    Strings words = split(arena, arena_strndup(arena, text + 1, (size_t)(close - text - 1)), ' ');
    EACH (word, words) {
        const char *name = span_copy(arena, span_trim(span_of(*word)));
        if (*name)
            PUSH(arena, denial->permissions, name);
    }
    return denial->permissions.count > 0;
}

bool avc_record_read(Arena *arena, const Strings *lines, Denial *denial) {
    Text text = {.arena = arena};
    text_add(&text, lines->items[0]);
    for (size_t i = 1; i < lines->count; i++) {
        const char *line = lines->items[i];
        if (strstr(text.data, "tclass=") && !continues_class(text.data, line))
            break;
        /* A terminal wraps inside a word, and an editor between words. */
        text_add(&text, !strchr(text.data, '}') ? "\n" : key_at(line) >= 0 ? " " : "");
        text_add(&text, line);
    }
    const char *values[KEPT_KEY_COUNT];
    return read_permissions(arena, text.data, denial) &&
           read_fields(arena, strchr(text.data, '}') + 1, values) && fill_in(arena, values, denial);
}
