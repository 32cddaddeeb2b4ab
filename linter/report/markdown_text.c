/* Backslashes would not do: GitHub finds mentions and issue numbers after it has taken them out. */
#include "report/markdown_text.h"

#include "base/encoding.h"

/* More backticks than the text has in a row, so that it cannot close them. */
static const char *fence_for(Arena *arena, const char *text, size_t shortest) {
    size_t length = shortest;
    for (const char *at = text; (at = strchr(at, '`')); at += strspn(at, "`"))
        if (strspn(at, "`") >= length)
            length = strspn(at, "`") + 1;
    return memset(arena_alloc(arena, length + 1), '`', length);
}

void markdown_add_code(Text *markdown, const char *text) {
    const char *shown = log_safe(markdown->arena, span_of(text));
    const char *fence = fence_for(markdown->arena, shown, 1);
    const char *padding = strchr(shown, '`') || !*shown ? " " : "";
    text_printf(markdown, "%s%s%s%s%s", fence, padding, shown, padding, fence);
}

static bool is_plain(Span word) {
    if (span_is(word, "{") || span_is(word, "}"))
        return true;
    bool has_digit = false;
    bool has_hyphen = false;
    for (size_t i = 0; i < word.length; i++) {
        char character = word.start[i];
        has_digit |= is_digit(character);
        has_hyphen |= character == '-';
        if (!is_letter(character) && !is_digit(character) && character != '\'' &&
            (character != '-' || i == 0))
            return false;
    }
    return !(has_digit && has_hyphen); /* GH-12 is a link */
}

static void add_word(Text *markdown, Span word) {
    size_t before = word.start[0] == '(';
    size_t end = word.length;
    /* A prefix such as `vendor.fan.` keeps its last dot, and a call its bracket. */
    const char *closing = memchr(word.start + before, '(', end - before) ? ",;:" : ",;:)";
    while (end > before && strchr(closing, word.start[end - 1]))
        end--;
    Span core = {word.start + before, end - before};
    if (core.length && core.start[core.length - 1] == '.' &&
        is_plain((Span){core.start, core.length - 1}))
        core.length--;
    text_append(markdown, word.start, before);
    if (is_plain(core))
        text_append(markdown, core.start, core.length);
    else
        markdown_add_code(markdown, span_copy(markdown->arena, core));
    text_append(markdown, core.start + core.length, word.length - before - core.length);
}

void markdown_add_words(Text *markdown, const char *text) {
    Span word;
    const char *separator = "";
    for (Span rest = span_of(text); span_next_word(&rest, &word); separator = " ") {
        text_add(markdown, separator);
        add_word(markdown, word);
    }
}

void markdown_add_block(Text *markdown, const char *language, const Strings *lines) {
    enum { SHORTEST_FENCE = 3 };
    Text body = {.arena = markdown->arena};
    EACH (line, *lines)
        text_printf(&body, "%s\n", log_safe(body.arena, span_of(*line)));
    const char *fence = fence_for(body.arena, text_string(&body), SHORTEST_FENCE);
    text_printf(markdown, "%s%s\n%s%s\n\n", fence, language, text_string(&body), fence);
}
