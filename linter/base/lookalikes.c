#include "base/lookalikes.h"

enum { FULL_WIDTH_FIRST = 0xff01, FULL_WIDTH_LAST = 0xff5e };

static const struct {
    uint32_t first, last;
    char meant;
    const char *name;
} KNOWN[] = {
    {0x00a0, 0x00a0, ' ', "a no-break space"},
    {0x2000, 0x200a, ' ', "a typographic space"},
    {0x200b, 0x200b, ' ', "a zero-width space"},
    {0x2010, 0x2014, '-', "a typographic dash"},
    {0x2018, 0x2019, '\'', "a curly quote"},
    {0x201c, 0x201d, '"', "a curly quote"},
    {0x202f, 0x202f, ' ', "a no-break space"},
    {0x3000, 0x3000, ' ', "a full-width space"},
    {0x3001, 0x3001, ',', "an ideographic comma"},
    {0x3002, 0x3002, '.', "an ideographic full stop"},
};

static char meant_by(uint32_t code) {
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST)
        return (char)(code - FULL_WIDTH_FIRST + '!');
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (code >= KNOWN[i].first && code <= KNOWN[i].last)
            return KNOWN[i].meant;
    return '\0';
}

/* All of them take two or three bytes. */
static Lookalike lookalike_at(Span text, size_t at) {
    const unsigned char *bytes = (const unsigned char *)text.start + at;
    size_t length = bytes[0] == 0xc2 ? 2 : 3;
    if ((length == 3 && (bytes[0] & 0xf0) != 0xe0) || length > text.length - at)
        return (Lookalike){0};
    uint32_t code = bytes[0] & 0x0fU;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return (Lookalike){0};
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    char meant = meant_by(code);
    return meant ? (Lookalike){{text.start + at, length}, code, meant} : (Lookalike){0};
}

Lookalike lookalike_find(Span text) {
    Lookalike found = {0};
    for (size_t at = 0; at < text.length && !found.meant; at++)
        found = lookalike_at(text, at);
    return found;
}

Lookalike lookalike_at_edge(Span text) {
    for (size_t at = 0; at < text.length; at++) {
        Lookalike found = lookalike_at(text, at);
        if (found.meant == ' ' && (!at || at + found.text.length == text.length))
            return found;
    }
    return (Lookalike){0};
}

const char *lookalike_name(Arena *arena, Lookalike found) {
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (found.code >= KNOWN[i].first && found.code <= KNOWN[i].last)
            return format(arena, "%s (U+%04X)", KNOWN[i].name, found.code);
    return format(arena, "a full-width '%c' (U+%04X)", found.meant, found.code);
}

const char *lookalike_fix(Arena *arena, Lookalike found) {
    return found.meant == ' ' ? "replace it with a plain space, or delete it"
                              : format(arena, "replace it with a plain '%c'", found.meant);
}
