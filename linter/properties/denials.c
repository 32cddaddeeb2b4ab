#include "properties/denials.h"

#include "properties/property_contexts.h"

enum { MOST_WRAPPED_LINES = 4 };

static const char *after(const char *text, const char *marker) {
    const char *found = text ? strstr(text, marker) : NULL;
    return found ? found + strlen(marker) : NULL;
}

static const char *word_at(Arena *arena, const char *start) {
    if (!start)
        return NULL;
    start += *start == '"';
    size_t length = strcspn(start, " \t\"'`,");
    return length ? arena_strndup(arena, start, length) : NULL;
}

/* libc quotes with ", and init with '. */
static const char *quoted_at(Arena *arena, const char *start) {
    if (!start || (*start != '"' && *start != '\''))
        return NULL;
    const char *end = strchr(start + 1, *start);
    return end ? arena_strndup(arena, start + 1, (size_t)(end - start - 1)) : NULL;
}

static const char *level_of(const char *context) {
    for (int field = 0; field < 3; field++)
        context = after(context, ":");
    return or_empty(context);
}

static const char *denied_part(const char *line) {
    const char *rest = after(line, "avc:");
    return rest && starts_with(rest + strspn(rest, " \t"), "denied") ? rest : NULL;
}

static bool read_avc(Arena *arena, const char *text, Denial *denial) {
    const char *open = after(text, "{");
    const char *close = open ? strchr(open, '}') : NULL;
    const char *source = word_at(arena, after(close, "scontext="));
    const char *target = word_at(arena, after(close, "tcontext="));
    denial->class_name = word_at(arena, after(close, "tclass="));
    if (!source || !target || !denial->class_name)
        return false;
    Span word;
    for (Span rest = {open, (size_t)(close - open)}; span_next_word(&rest, &word);)
        PUSH(arena, denial->permissions, span_copy(arena, word));
    denial->domain = context_type(arena, span_of(source));
    denial->type = context_type(arena, span_of(target));
    denial->levels_differ = !equal(level_of(source), level_of(target));
    denial->property = word_at(arena, after(close, "property="));
    const char *number = after(close, "ioctlcmd=");
    if (number)
        denial->ioctl_number = (int)(strtoul(number, NULL, 16) & UINT16_MAX);
    return denial->permissions.count > 0;
}

/* A terminal or a bug tracker may have wrapped the line, between words or inside one. */
static bool read_wrapped_avc(Arena *arena, const char *first, Span rest, Denial *denial) {
    static const char *const keys[] = {"scontext=", "tcontext=", "tclass=", "permissive="};
    Text text = {.arena = arena};
    text_add(&text, first);
    Span line;
    for (int count = 0; count < MOST_WRAPPED_LINES && !after(after(text.data, "tclass="), " ") &&
                        span_next_line(&rest, &line);
         count++) {
        bool is_complete = word_at(arena, after(text.data, "tclass=")) != NULL;
        if (span_contains(line, "avc:") || (is_complete && !span_contains(line, "permissive=")))
            break;
        for (size_t i = 0; i < COUNT_OF(keys); i++)
            if (span_starts_with(line, keys[i]))
                text_add(&text, " ");
        text_append(&text, line.start, line.length);
    }
    return read_avc(arena, text.data, denial);
}

/* Why init refused, unless that was for lack of permission. libc gives init's code as
 * "error code: 0xb" or, lately, as "PROP_ERROR_READ_ONLY_PROPERTY (0xb)"; init gives words. */
static const char *other_cause(const char *text) {
    enum { PERMISSION_DENIED = 0x18, CONTROL_MESSAGE = 0x20 };
    static const struct {
        unsigned long code;
        const char *words, *cause;
    } causes[] = {
        {0x0b, "Read-only property", "the property is read-only and already set"},
        {0x10, "Illegal property name", "the name is illegal"},
        {0x14, "Property type check failed",
         "the value is not of the property's type, or is too long"},
        {0x14, "Property value too long", "the value is too long"},
    };
    const char *digits = after(text, "error code: 0x");
    digits = digits ? digits : after(after(text, "PROP_ERROR_"), "(0x");
    unsigned long code = digits ? strtoul(digits, NULL, 16) : 0;
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (code == causes[i].code || strstr(text, causes[i].words))
            return causes[i].cause;
    if (strstr(text, " failed; errno=") || strstr(text, "connection failed") ||
        strstr(text, "recv failed") || strstr(text, "write failed"))
        return "the connection to init failed, and not for lack of permission";
    return code && code != PERMISSION_DENIED && code != CONTROL_MESSAGE
               ? "init could not store the property"
               : NULL;
}

static void classify_set_failure(Arena *arena, const char *rest, Denial *denial) {
    denial->value = quoted_at(arena, after(rest, " to "));
    denial->prop_file = quoted_at(arena, after(rest, "in property file "));
    if (strstr(rest, "errno=13") || strstr(rest, "errno 13") ||
        strstr(rest, "connection failed: Permission denied"))
        denial->kind = DENIAL_SOCKET;
    else
        denial->kind = (denial->cause = other_cause(rest)) ? DENIAL_OTHER_SET : DENIAL_SET;
}

/* A log that went through a web page has no-break spaces. */
static Span with_plain_spaces(Arena *arena, const File *log) {
    char *text = arena_alloc(arena, log->size + 1);
    size_t length = 0;
    for (size_t i = 0; i < log->size; i++) {
        bool is_no_break = log->data[i] == '\xc2' && log->data[i + 1] == '\xa0';
        text[length++] = (char)(is_no_break ? ' ' : log->data[i]);
        i += is_no_break;
    }
    return (Span){text, length};
}

DenialLog denials_read(Arena *arena, const File *log) {
    DenialLog read = {0};
    Text current = {.arena = arena};
    Span line;
    for (Span rest = with_plain_spaces(arena, log); span_next_line(&rest, &line);) {
        current.length = 0;
        text_append(&current, line.start, line.length);
        Denial denial = {.kind = DENIAL_AVC, .ioctl_number = -1};
        const char *part = NULL;
        bool is_whole = false;
        if ((part = denied_part(current.data))) {
            is_whole = read_wrapped_avc(arena, part, rest, &denial);
        } else if ((part = after(current.data, "Access denied finding property "))) {
            denial.kind = DENIAL_READ;
            is_whole = (denial.property = quoted_at(arena, part)) != NULL;
        } else if ((part = after(current.data, "Unable to set property ")) ||
                   (part = after(current.data, "Do not have permissions to set "))) {
            is_whole = (denial.property = quoted_at(arena, part)) != NULL;
            classify_set_failure(arena, part, &denial);
        }
        if (is_whole)
            PUSH(arena, read.denials, denial);
        else
            read.unreadable += part != NULL;
    }
    return read;
}
