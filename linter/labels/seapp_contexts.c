#include "labels/seapp_contexts.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/pattern.h"

#include <strings.h>

typedef enum { ANY_TEXT, BOOLEAN, NUMBER, LEVEL_SOURCE, LEVEL } ValueKind;

static const struct {
    const char *name;
    ValueKind kind;
    int first_sdk, last_sdk;
} KEYS[SEAPP_KEY_COUNT] = {
    {"isSystemServer", BOOLEAN, 0, 0},
    {"isEphemeralApp", BOOLEAN, 0, 0},
    {"isV2App", BOOLEAN, 0, ANDROID_9},
    {"isOwner", BOOLEAN, 0, ANDROID_12L},
    {"user", ANY_TEXT, 0, 0},
    {"seinfo", ANY_TEXT, 0, 0},
    {"name", ANY_TEXT, 0, 0},
    {"path", ANY_TEXT, 0, ANDROID_12L},
    {"isPrivApp", BOOLEAN, 0, 0},
    {"minTargetSdkVersion", NUMBER, 0, 0},
    {"fromRunAs", BOOLEAN, ANDROID_10, 0},
    {"isIsolatedComputeApp", BOOLEAN, ANDROID_14, 0},
    {"isSdkSandboxAudit", BOOLEAN, ANDROID_14, 0},
    {"isSdkSandboxNext", BOOLEAN, ANDROID_14, 0},
    {"domain", ANY_TEXT, 0, 0},
    {"type", ANY_TEXT, 0, 0},
    {"levelFromUid", BOOLEAN, 0, ANDROID_15},
    {"levelFrom", LEVEL_SOURCE, 0, 0},
    {"level", LEVEL, 0, 0},
};

typedef struct {
    Arena *arena;
    int sdk; /* 0: every key is known */
    bool is_assertion;
    Strings *newer_keys;
    SeappLine *line;
} Reader;

static bool is_known(const Reader *reader, int key) {
    return !reader->sdk || (reader->sdk >= KEYS[key].first_sdk &&
                            (!KEYS[key].last_sdk || reader->sdk <= KEYS[key].last_sdk));
}

static int find_key(const Reader *reader, const char *name) {
    for (int key = 0; key < SEAPP_KEY_COUNT; key++)
        if (strcasecmp(KEYS[key].name, name) == 0 && is_known(reader, key))
            return key;
    return -1;
}

/* What the value should have been, or NULL if it is right. */
static const char *expected_value(ValueKind kind, const char *value) {
    static const char *const level_sources[] = {"none", "all", "app", "user"};
    int number = 0;
    switch (kind) {
    case BOOLEAN:
        return equal(value, "true") || equal(value, "false") ? NULL : "true or false";
    case NUMBER:
        return parse_count(value, &number) ? NULL : "a number";
    case LEVEL:
        return level_is_valid(value) ? NULL : "a level such as s0:c512,c768";
    case LEVEL_SOURCE:
        for (size_t i = 0; i < COUNT_OF(level_sources); i++)
            if (strcasecmp(level_sources[i], value) == 0)
                return NULL;
        return "none, all, app or user";
    default:
        return NULL;
    }
}

static LineFault read_unknown_key(const Reader *reader, const char *name) {
    Arena *arena = reader->arena;
    if (reader->sdk >= ANDROID_16 && reader->line->partition == PARTITION_SYSTEM &&
        !strings_contain(reader->newer_keys, name))
        PUSH(arena, *reader->newer_keys, name);
    if (strings_contain(reader->newer_keys, name)) {
        reader->line->has_newer_key = true;
        return (LineFault){0};
    }
    Strings known = {0};
    for (int key = 0; key < SEAPP_KEY_COUNT; key++)
        if (is_known(reader, key))
            PUSH(arena, known, KEYS[key].name);
    return (LineFault){
        "key", format(arena, "this Android release has no key '%s'", excerpt(arena, span_of(name))),
        format(arena, "delete the key, or use one of %s", join(arena, &known, ", "))};
}

static LineFault read_pair(const Reader *reader, const char *pair) {
    Arena *arena = reader->arena;
    const char *equals = strchr(pair, '=');
    if (!equals)
        return (LineFault){
            "syntax", format(arena, "'%s' is not KEY=VALUE", excerpt(arena, span_of(pair))),
            "write only KEY=VALUE pairs, with no space around '='; a comment needs its own line"};
    const char *name = arena_strndup(arena, pair, (size_t)(equals - pair));
    const char *value = equals + 1;
    int key = find_key(reader, name);
    if (key < SEAPP_DOMAIN)
        PUSH(arena, reader->line->selectors, pair);
    if (key < 0)
        return read_unknown_key(reader, name);
    if (reader->line->values[key])
        return (LineFault){"key", format(arena, "the key %s is given twice", name),
                           "delete one of the two"};
    reader->line->values[key] = value;
    const char *regex_fault =
        reader->is_assertion ? pattern_fault(arena, format(arena, "^%s$", value)) : NULL;
    if (regex_fault)
        return (LineFault){"regex", format(arena, "%s is not a valid regex: %s", name, regex_fault),
                           "correct the regex"};
    const char *expected = reader->is_assertion ? NULL : expected_value(KEYS[key].kind, value);
    if (!expected)
        return (LineFault){0};
    return (LineFault){"value",
                       format(arena, "%s cannot be '%s'", name, excerpt(arena, span_of(value))),
                       format(arena, "give %s", expected)};
}

static void read_line(const Reader *reader, Span text) {
    SeappLine *line = reader->line;
    line->text = span_copy(reader->arena, span_trim(text));
    /* checkseapp splits at spaces and tabs only, so the CR stays in the last value. */
    bool has_carriage_return = text.length && text.start[text.length - 1] == '\r';
    for (Span pair; span_next_word(&text, &pair);) {
        LineFault fault = read_pair(reader, span_copy(reader->arena, pair));
        if (!line->fault.cause)
            line->fault = fault;
    }
    if (!line->fault.cause && has_carriage_return && !reader->is_assertion)
        line->fault =
            (LineFault){"encoding", "the line ends in CR LF, and the CR spoils its last value",
                        "save the file with LF line endings"};
    if (!line->fault.cause && !line->selectors.count && !reader->is_assertion)
        line->fault = (LineFault){"syntax", "the line has no selector",
                                  "say which apps it is for, with user=, seinfo= and name="};
}

void seapp_read(MarkedLines lines, int sdk, SeappContexts *contexts) {
    static const char keyword[] = "neverallow";
    Span text;
    for (Location where; marked_lines_next(&lines, &text, &where);) {
        Reader reader = {lines.arena, sdk, strncasecmp(text.start, keyword, strlen(keyword)) == 0,
                         &contexts->newer_keys, NEW(lines.arena, SeappLine)};
        *reader.line = (SeappLine){.partition = lines.file->partition, .where = where};
        if (reader.is_assertion)
            text = (Span){text.start + strlen(keyword), text.length - strlen(keyword)};
        if (!span_trim(text).length)
            continue;
        read_line(&reader, text);
        PUSH(lines.arena, *(reader.is_assertion ? &contexts->assertions : &contexts->entries),
             reader.line);
    }
}

const SeappLine *seapp_read_assertion(Arena *arena, Span text, Location where) {
    Reader reader = {arena, 0, true, &(Strings){0}, NEW(arena, SeappLine)};
    reader.line->where = where;
    read_line(&reader, text);
    return reader.line;
}

const char *seapp_identity(Arena *arena, const SeappLine *entry) {
    Text identity = {.arena = arena};
    for (int key = 0; key < SEAPP_DOMAIN; key++) {
        const char *value = entry->values[key];
        /* Only for these is "false" more than saying nothing. */
        bool has_three_states = key == SEAPP_IS_PRIV_APP || key == SEAPP_IS_EPHEMERAL_APP ||
                                key == SEAPP_IS_OWNER || key == SEAPP_IS_V2_APP;
        if (value && KEYS[key].kind != ANY_TEXT && !has_three_states &&
            (equal(value, "false") || equal(value, "0")))
            value = NULL;
        text_printf(&identity, "%s%s ", value ? "=" : "", or_empty(value));
    }
    return text_string(&identity);
}
