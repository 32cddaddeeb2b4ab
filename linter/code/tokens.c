#include "code/tokens.h"

#include "base/limits.h"
#include "base/map.h"

/* In this order, the least of two is their conjunction. */
typedef enum { NO, MAYBE, YES } Truth;

typedef struct {
    Truth outer, earlier; /* of the text around the #if, and of any branch before this one */
} Branching;

typedef struct {
    Arena *arena;
    Language language;
    const char *at;
    Tokens tokens;
    Map macros; /* by name: the value, for those that are surely defined */
    Truth is_live;
    Branching open[LIMIT_NESTING];
    size_t depth;
    bool is_in_macro;
} Scanner;

Language language_of(const char *path) {
    static const char *const of_c[] = {".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", NULL};
    const char *ending = or_empty(strrchr(path, '.'));
    if (table_index(of_c, ending) >= 0)
        return LANGUAGE_C;
    return equal(ending, ".java") ? LANGUAGE_JAVA
           : equal(ending, ".kt") ? LANGUAGE_KOTLIN
                                  : LANGUAGE_NONE;
}

bool token_is_any(const Token *token, const char *const *texts) {
    for (; *texts; texts++)
        if (token_is(token, *texts))
            return true;
    return false;
}

static void add(Scanner *scanner, TokenKind kind, Span text) {
    if (scanner->is_live != NO)
        PUSH(scanner->arena, scanner->tokens,
             {text, kind, scanner->is_live == MAYBE || scanner->is_in_macro});
}

/* In C a backslash carries a line on. */
static const char *end_of_line(const Scanner *scanner, const char *at) {
    const char *end = strchrnul(at, '\n');
    while (*end && scanner->language == LANGUAGE_C && end - at > 1 &&
           end[end[-1] == '\r' ? -2 : -1] == '\\')
        end = strchrnul(end + 1, '\n');
    return end;
}

static const char *end_of_comment(const Scanner *scanner, const char *at) {
    for (size_t depth = 1; *(at += strcspn(at, "*/")); at++) {
        if (*at == '*' && at[1] == '/' && (at++, --depth == 0))
            return at + 1;
        if (*at == '/' && at[1] == '*' && scanner->language == LANGUAGE_KOTLIN)
            depth++, at++;
    }
    return at;
}

static Span take_word(const char **at) {
    *at += strspn(*at, " \t");
    Span word = {*at, 0};
    while (is_name_character(**at))
        ++*at, word.length++;
    return word;
}

static bool take(const char **at, const char *text) {
    *at += strspn(*at, " \t");
    bool is_there = starts_with(*at, text);
    *at += is_there ? strlen(text) : 0;
    return is_there;
}

/* A macro that we have not seen may come from any header or makefile. */
static Truth is_defined(const Scanner *scanner, Span name) {
    if (span_is(name, "__ANDROID_RECOVERY__") || span_is(name, "_WIN32") ||
        span_is(name, "__APPLE__"))
        return NO;
    return map_find(&scanner->macros, name.start, name.length) ? YES : MAYBE;
}

static Truth take_operand(const Scanner *scanner, const char **at) {
    bool is_negated = take(at, "!");
    Span word = take_word(at);
    const char *value = word.length ? map_find(&scanner->macros, word.start, word.length) : NULL;
    word = value ? take_word(&value) : word;
    Truth truth = span_is(word, "0") || span_is(word, "false")  ? NO
                  : span_is(word, "1") || span_is(word, "true") ? YES
                                                                : MAYBE;
    if (span_is(word, "defined")) {
        take(at, "(");
        truth = is_defined(scanner, take_word(at));
        take(at, ")");
    }
    return is_negated ? YES - truth : truth;
}

static Truth least(Truth a, Truth b) {
    return a < b ? a : b;
}

/* Knows operands that `&&` joins, and no more. */
static Truth evaluate(const Scanner *scanner, const char *at) {
    Truth truth = take_operand(scanner, &at);
    while (take(&at, "&&"))
        truth = least(truth, take_operand(scanner, &at));
    return take(&at, "//") || take(&at, "/*") || strchr("\r\n", *at) ? truth : MAYBE;
}

/* `#ifndef A` with `#define A` on the next line is a header's guard, or a default. */
static bool is_guard(Span name, const char *next_line) {
    next_line += strspn(next_line, " \t\r\n");
    return take(&next_line, "#") && take(&next_line, "define") &&
           span_equal(take_word(&next_line), name);
}

static Truth condition_of(const Scanner *scanner, Span directive, const char *at) {
    if (span_is(directive, "else"))
        return YES;
    if (span_is(directive, "if") || span_is(directive, "elif"))
        return evaluate(scanner, at);
    Span name = take_word(&at);
    Truth truth = is_defined(scanner, name);
    if (!span_contains(directive, "ndef"))
        return truth;
    return truth == MAYBE && is_guard(name, end_of_line(scanner, at)) ? YES : YES - truth;
}

/* The rest of the line is read as tokens, so that a comment on it can go on. */
static void read_directive(Scanner *scanner) {
    Span directive = take_word(&scanner->at);
    const char *at = scanner->at;
    if (span_starts_with(directive, "if") && scanner->depth < LIMIT_NESTING)
        scanner->open[scanner->depth++] = (Branching){scanner->is_live, NO};
    Branching *open = scanner->depth ? &scanner->open[scanner->depth - 1] : NULL;
    if (open && span_is(directive, "endif")) {
        scanner->is_live = open->outer;
        scanner->depth--;
    } else if (open && (span_starts_with(directive, "if") || span_starts_with(directive, "el"))) {
        Truth truth = condition_of(scanner, directive, at);
        scanner->is_live = least(open->outer, least(truth, YES - open->earlier));
        open->earlier = truth > open->earlier ? truth : open->earlier;
    } else if (span_is(directive, "define") || span_is(directive, "undef")) {
        Span name = take_word(&at);
        bool is_sure = scanner->is_live == YES && *directive.start == 'd';
        if (scanner->is_live != NO)
            *map_slot(scanner->arena, &scanner->macros, name.start, name.length) =
                is_sure ? (void *)at : NULL;
    }
    add(scanner, span_is(directive, "define") ? TOKEN_DEFINE : TOKEN_DIRECTIVE, directive);
    scanner->is_in_macro = true;
}

/* Kotlin's "${...}" can hold quotes. A quote that its line does not close ends there. */
static void read_quoted(Scanner *scanner) {
    const char *start = scanner->at;
    const char *at = start + 1;
    for (bool is_in_template = false; *at && *at != '\n' && (*at != *start || is_in_template);
         at++) {
        if (scanner->language == LANGUAGE_KOTLIN && *start == '"')
            is_in_template = is_in_template ? *at != '}' : starts_with(at, "${");
        at += *at == '\\' && at[1];
    }
    add(scanner, *start == '"' ? TOKEN_STRING : TOKEN_OTHER,
        *start == '"' ? (Span){start + 1, (size_t)(at - start - 1)} : span_of("'"));
    scanner->at = at + (*at == *start);
}

static void read_raw_string(Scanner *scanner, const char *text, const char *closer) {
    const char *end = strstr(text, closer);
    Span inside = {text, end ? (size_t)(end - text) : strlen(text)};
    add(scanner, TOKEN_STRING, inside);
    scanner->at = end ? end + strlen(closer) : text + inside.length;
}

static void read_word(Scanner *scanner) {
    enum { LONGEST_DELIMITER = 16 };
    Span word = take_word(&scanner->at);
    const char *at = scanner->at;
    const char *opener = *at == '"' && at[-1] == 'R' && scanner->language == LANGUAGE_C
                             ? memchr(at, '(', strnlen(at, LONGEST_DELIMITER + 2))
                             : NULL;
    if (opener)
        read_raw_string(scanner, opener + 1,
                        format(scanner->arena, ")%.*s\"", (int)(opener - at - 1), at + 1));
    else
        add(scanner, is_digit(*word.start) ? TOKEN_OTHER : TOKEN_WORD, word);
    scanner->at += is_digit(*word.start) && *at == '\''; /* 1'000 */
}

static void read_token(Scanner *scanner) {
    const char *at = scanner->at;
    if (is_name_character(*at)) {
        read_word(scanner);
    } else if (*at == '\n' && scanner->is_in_macro) {
        add(scanner, TOKEN_OTHER, span_of(";"));
        scanner->is_in_macro = false;
    } else if (is_space(*at)) {
        scanner->at++;
    } else if (*at == '\\') {
        scanner->at += at[1] == '\r' && at[2] == '\n' ? 3 : 1 + (at[1] == '\n');
    } else if (*at == '/' && (at[1] == '/' || at[1] == '*')) {
        scanner->at = at[1] == '/' ? end_of_line(scanner, at) : end_of_comment(scanner, at + 2);
    } else if (*at == '#' && scanner->language == LANGUAGE_C && !scanner->is_in_macro) {
        scanner->at++;
        read_directive(scanner);
    } else if (*at == '"' && scanner->language != LANGUAGE_C && starts_with(at, "\"\"\"")) {
        read_raw_string(scanner, at + 3, "\"\"\"");
    } else if (*at == '"' || *at == '\'') {
        read_quoted(scanner);
    } else {
        bool is_pair = (*at == ':' && at[1] == ':') || (*at == '-' && at[1] == '>') ||
                       (at[1] == '=' && strchr("=!<>+", *at));
        add(scanner, TOKEN_OTHER, (Span){at, 1 + is_pair});
        scanner->at += 1 + is_pair;
    }
}

Tokens tokens_read(Arena *arena, const File *file, const Strings *flags) {
    Scanner scanner = {
        .arena = arena, .language = language_of(file->path), .at = file->data, .is_live = YES};
    map_put(arena, &scanner.macros, "__ANDROID__", "1");
    map_put(arena, &scanner.macros, "__cplusplus", ends_with(file->path, ".c") ? NULL : "1");
    EACH (flag, *flags) {
        const char *at = *flag;
        bool defines = take(&at, "-D");
        Span name = defines || take(&at, "-U") ? take_word(&at) : (Span){0};
        const char *value = *at == '=' ? at + 1 : "1";
        if (name.length)
            map_put(arena, &scanner.macros, span_copy(arena, name), defines ? value : NULL);
    }
    for (size_t i = 0; i < TOKEN_MARGIN; i++)
        add(&scanner, TOKEN_NONE, span_of(""));
    while (*scanner.at)
        read_token(&scanner);
    size_t count = scanner.tokens.count - TOKEN_MARGIN;
    scanner.is_live = YES;
    for (size_t i = 0; i < TOKEN_MARGIN; i++)
        add(&scanner, TOKEN_NONE, span_of(""));
    return (Tokens){.items = scanner.tokens.items + TOKEN_MARGIN, .count = count};
}
