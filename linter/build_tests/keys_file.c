#include "build_tests/keys_file.h"

#include "base/encoding.h"

#include <ctype.h>

typedef struct {
    Arena *arena;
    bool is_python_3;
    Keys keys;
    const char *tag;
    KeyEntry *open; /* a line that is indented more continues it */
    size_t open_indent;
    Map sections, entries;
} Parser;

static void add_fault(Parser *parser, LineFault fault, Location where, Location first) {
    PUSH(parser->arena, parser->keys.faults, {fault, where, first});
}

static void read_section(Parser *parser, const KeysLine *line, Span name) {
    parser->tag = span_copy(parser->arena, name);
    parser->open = NULL;
    const KeysLine *first = map_get(&parser->sections, parser->tag);
    if (first && parser->is_python_3) {
        add_fault(parser,
                  (LineFault){"repeated",
                              format(parser->arena, "the tag %s has a section already",
                                     excerpt(parser->arena, name)),
                              "delete this section, or give it a tag of its own"},
                  line->where, first->where);
        parser->entries = (Map){0};
    }
    if (!first)
        map_put(parser->arena, &parser->sections, parser->tag, line);
}

static void read_entry(Parser *parser, Location where, Span text) {
    Arena *arena = parser->arena;
    char *variant = span_copy(arena, text);
    size_t length = strcspn(variant, ":=");
    if (!parser->tag || !length || !variant[length]) {
        add_fault(parser,
                  parser->tag
                      ? (LineFault){"syntax", "the line is neither '[@TAG]' nor 'VARIANT : PATH'",
                                    "write it as 'ALL : PATH.x509.pem', with a plain colon"}
                      : (LineFault){"syntax", "the line is in no section",
                                    "put a line '[@TAG]' before it"},
                  where, (Location){0});
        return;
    }
    char *path = variant + length + 1;
    if (!parser->is_python_3 && strstr(path, " ;"))
        *strstr(path, " ;") = '\0';
    for (size_t i = 0; i < length; i++)
        variant[i] = (char)tolower((unsigned char)variant[i]);
    KeyEntry entry = {parser->tag, span_copy(arena, span_trim((Span){variant, length})),
                      span_copy(arena, span_trim(span_of(path))), where};
    const char *key = format(arena, "%s %s", entry.tag, entry.variant);
    parser->open = map_get(&parser->entries, key);
    if (!parser->open) {
        parser->open = NEW(arena, KeyEntry);
        map_put(arena, &parser->entries, key, parser->open);
        PUSH(arena, parser->keys.entries, parser->open);
    } else if (parser->is_python_3) {
        add_fault(parser,
                  (LineFault){"repeated", "the section has a line for this variant already",
                              "delete one of the two"},
                  where, parser->open->where);
    }
    *parser->open = entry;
}

Keys keys_parse(Arena *arena, const KeysLines *lines, bool is_python_3) {
    Parser parser = {arena, is_python_3, .tag = NULL};
    EACH (line, *lines) {
        Span text = span_trim(line->text);
        size_t indent = (size_t)(text.start - line->text.start);
        if (!text.length ||
            ((*text.start == '#' || *text.start == ';') && (is_python_3 || !indent)))
            continue;
        const char *end = memchr(text.start, ']', text.length);
        if (parser.open && indent > parser.open_indent) {
            parser.open->path = format(arena, "%s\n%s", parser.open->path, span_copy(arena, text));
            continue;
        }
        parser.open_indent = is_python_3 ? indent : 0;
        if (indent && !is_python_3)
            add_fault(&parser,
                      (LineFault){"syntax", "the line starts with a space", "remove the space"},
                      line->where, (Location){0});
        else if (*text.start == '[' && end > text.start + 1)
            read_section(&parser, line, (Span){text.start + 1, (size_t)(end - text.start - 1)});
        else
            read_entry(&parser, line->where, text);
    }
    return parser.keys;
}

/* Python passes over other characters, and minds only the padding. */
static bool is_base64(Span text) {
    size_t digits = 0;
    size_t padding = 0;
    for (const char *at = text.start; at < text.start + text.length; at++) {
        digits += is_letter(*at) || is_digit(*at) || *at == '+' || *at == '/';
        padding += *at == '=';
    }
    return digits && (digits % 4 == 0 || (digits % 4 > 1 && digits % 4 + padding >= 4));
}

const char *certificate_fault(Arena *arena, const File *file) {
    const char *body = NULL;
    size_t count = 0;
    Span line;
    for (Span rest = file_span(file); span_next_line(&rest, &line);) {
        line = span_trim(line);
        if (!body && span_is(line, "-----BEGIN CERTIFICATE-----")) {
            body = line.start + line.length;
        } else if (body && span_is(line, "-----END CERTIFICATE-----")) {
            if (!is_base64((Span){body, (size_t)(line.start - body)}))
                return "holds a damaged certificate";
            body = NULL;
            count++;
        } else if (!body && line.length) {
            return encoding_fault(file)
                       ? encoding_fault(file)
                       : format(arena, "has text outside a PEM certificate, on line %u",
                                line_at(file, line.start));
        }
    }
    return count == 1 ? NULL
                      : format(arena, "holds %zu whole PEM certificates, and not one", count);
}
