#include "syntax/assertion_file.h"

#include "base/encoding.h"
#include "syntax/language.h"

static const char *const MARKER_NAMES[] = {
    "TREBLE_ONLY",           "COMPATIBLE_PROPERTY_ONLY", "LAUNCHING_WITH_R_ONLY",
    "LAUNCHING_WITH_S_ONLY", "PHYSICAL_DEVICE_ONLY",     NULL,
};

typedef struct {
    const char *name;
    uint32_t line;
    unsigned markers; /* with those around it */
} OpenMarker;

typedef struct {
    AssertionFile *result;
    LIST(OpenMarker) open;
    bool saw_user_build_marker;
} Reader;

static unsigned open_markers(const Reader *reader) {
    return reader->open.count ? reader->open.items[reader->open.count - 1].markers : 0;
}

static void begin_marker(Language *language, const char *name) {
    Reader *reader = language->owner;
    Arena *arena = language->run->arena;
    int known = table_index(MARKER_NAMES, name);
    if (known < 0 && !strings_contain(&reader->result->unknown_markers, name))
        PUSH(arena, reader->result->unknown_markers, name);
    PUSH(arena, reader->open,
         {name, language->line, open_markers(reader) | (known < 0 ? 0 : 1U << known)});
}

static bool end_marker(Language *language, const char *name) {
    Reader *reader = language->owner;
    Location where = location_at(language->file, language->line);
    if (!reader->open.count)
        return FAIL_AT(language->run, where, "unbalanced markers: END_%s has no BEGIN_%s", name,
                       name);
    const OpenMarker *inner = &reader->open.items[--reader->open.count];
    return equal(inner->name, name) ||
           FAIL_AT(language->run, where, "unbalanced markers: END_%s closes BEGIN_%s of line %u",
                   name, inner->name, inner->line);
}

static bool read_marker(Language *language, Span comment) {
    Reader *reader = language->owner;
    Span word;
    comment = (Span){comment.start + 1, comment.length - 1};
    span_next_word(&comment, &word);
    if (span_is(word, "SUPPRESSED_BY_USERDEBUG_OR_ENG"))
        reader->saw_user_build_marker = true;
    if (span_starts_with(word, "BEGIN_"))
        begin_marker(language, span_copy(language->run->arena, word) + strlen("BEGIN_"));
    return !span_starts_with(word, "END_") ||
           end_marker(language, span_copy(language->run->arena, word) + strlen("END_"));
}

static bool read_assertion(Language *language, Reader *reader) {
    MarkedAssertion assertion = {{.where = language_location(language)}, open_markers(reader)};
    bool is_extended = language_at(language, "neverallowxperm");
    reader->saw_user_build_marker = false;
    language_advance(language);
    if (!language_access_rule(language, is_extended, &assertion.statement) ||
        (!assertion.statement.access && !language_expect(language, ":")))
        return false;
    if (reader->saw_user_build_marker)
        assertion.markers |= 1U << MARKER_USER_BUILD;
    PUSH(language->run->arena, reader->result->assertions, assertion);
    return language_expect(language, ";");
}

/* A misspelt keyword or an unexpanded macro would otherwise drop or ungate an assertion. */
static bool skip_other_statement(Language *language, Reader *reader) {
    static const char *const keywords[] = {
        "allow",           "allowxperm", "attribute",     "auditallow",
        "auditallowxperm", "bool",       "dontaudit",     "dontauditxperm",
        "expandattribute", "permissive", "policycap",     "type",
        "type_transition", "typealias",  "typeattribute", NULL};
    reader->result->is_whole_policy |= language_at(language, "class");
    if (reader->result->is_whole_policy || language_at(language, ";")) {
        language_advance(language);
        return true;
    }
    Arena *arena = language->run->arena;
    if (table_index(keywords, span_copy(arena, language->token)) < 0)
        return FAIL_AT(language->run, language_location(language),
                       "syntax error: expected 'neverallow', found '%s' (m4 macros must be "
                       "expanded first)",
                       excerpt(arena, language->token));
    while (language->token.length && !language_at(language, ";") &&
           !language_at(language, "neverallow") && !language_at(language, "neverallowxperm"))
        language_advance(language);
    return language_expect(language, ";");
}

AssertionFile *assertion_file_read(Run *run, ExprPool *pool, const File *file) {
    Reader reader = {.result = NEW(run->arena, AssertionFile)};
    reader.result->file = file;
    Language language = {
        .run = run, .pool = pool, .file = file, .on_comment = read_marker, .owner = &reader};
    for (language_start(&language); language.token.length && !run->error;) {
        if (language_at(&language, "neverallow") || language_at(&language, "neverallowxperm"))
            read_assertion(&language, &reader);
        else
            skip_other_statement(&language, &reader);
    }
    if (reader.open.count) {
        const OpenMarker *inner = &reader.open.items[reader.open.count - 1];
        run_set_error(run, location_at(file, inner->line),
                      "unbalanced markers: BEGIN_%s has no END_%s", inner->name, inner->name);
    }
    if (!reader.result->assertions.count)
        run_set_error(run, location_at(file, 0), "holds no neverallow rule");
    return run->error ? NULL : reader.result;
}
