#include "makefiles/mistyped.h"

#include "base/encoding.h"
#include "base/lookalikes.h"
#include "make/scan.h"

static bool is_ascii(char c) {
    return !(c & 0x80);
}

/* GBK has the full-width space at A1A1, and the full-width forms of ASCII after A3. */
static Lookalike find_in_gbk(Span text) {
    for (size_t at = 0; at + 1 < text.length; at += is_ascii(text.start[at]) ? 1 : 2) {
        Span pair = {text.start + at, 2};
        unsigned char second = (unsigned char)pair.start[1];
        if (span_is(pair, "\xA1\xA1"))
            return (Lookalike){pair, 0x3000, ' '};
        if (*pair.start == '\xA3' && second > 0xa0)
            return (Lookalike){pair, 0xff00U + second - 0xa0, (char)(second - 0x80)};
    }
    return (Lookalike){0};
}

/* Messages are free text, and so is a character that stands next to Chinese or Japanese words. */
static Lookalike find_in_code(Span code) {
    static const char *const messages[] = {"$(info ", "$(warning ", "$(error "};
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        const char *at = memmem(code.start, code.length, messages[i], strlen(messages[i]));
        code.length = at ? (size_t)(at - code.start) : code.length;
    }
    Lookalike (*find)(Span) = utf8_is_valid(code) ? lookalike_find : find_in_gbk;
    for (Lookalike found = find(code), next; found.meant; found = next) {
        Span rest = make_after(code, (size_t)(found.text.start - code.start) + found.text.length);
        next = find(rest);
        bool follows_prose = found.text.start > code.start && !is_ascii(found.text.start[-1]);
        bool leads_prose = rest.length && !is_ascii(*rest.start) && next.text.start != rest.start;
        if (strchr(" ,=:+?()$/\\#_.", found.meant) && !follows_prose && !leads_prose)
            return found;
    }
    return (Lookalike){0};
}

void makefile_add_mistyped(Arena *arena, const Makefile *makefile, Strings *notices) {
    enum { MOST_NAMED = 5 };
    const File *file = makefile->file;
    size_t most = notices->count + MOST_NAMED;
    if (encoding_has_utf8_mark(file))
        PUSH(arena, *notices,
             format(arena,
                    "%s:1: Android's make takes the byte-order mark as a part of the first word; "
                    "save the file without it",
                    file->path));
    if (strchr(file->data, '\r') && !strchr(file->data, '\n'))
        PUSH(arena, *notices,
             format(arena,
                    "%s:1: to make, this file is one line, since its lines end with CR alone; "
                    "save it with LF",
                    file->path));
    const char *plain = file->data;
    while (*plain && is_ascii(*plain))
        plain++;
    if (!*plain)
        return;
    EACH (item, makefile->outline) {
        const MakeStatement *statement = *item;
        bool is_tabbed = statement->whole.start[0] == '\t' &&
                         (statement->kind == MAKE_RECIPE || statement->kind == MAKE_FAULT);
        Lookalike found = is_tabbed ? (Lookalike){0} : find_in_code(statement->code);
        if (found.meant && notices->count < most)
            PUSH(arena, *notices,
                 format(arena, "%s: make takes %s as a part of a word; %s",
                        location_string(arena, location_of(file, found.text.start)),
                        lookalike_name(arena, found), lookalike_fix(arena, found)));
    }
}
