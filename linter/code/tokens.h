/* The tokens of C, C++, Java and Kotlin, without comments and without what `#if 0` leaves out. */
#pragma once

#include "base/file.h"

typedef enum {
    TOKEN_NONE, /* before the first and after the last */
    TOKEN_WORD,
    TOKEN_STRING,    /* its text is what the quotes hold */
    TOKEN_DEFINE,    /* `#define`; a `;` is added at the end of its line */
    TOKEN_DIRECTIVE, /* any other; its text is its word */
    TOKEN_OTHER,
} TokenKind;

typedef struct {
    Span text;
    TokenKind kind;
    bool is_conditional; /* under an #if that we cannot decide, or in a macro */
} Token;

enum { TOKEN_MARGIN = 8 };

/* TOKEN_MARGIN tokens of no kind lie before the first and after the last. */
typedef LIST(Token) Tokens;

typedef enum { LANGUAGE_NONE, LANGUAGE_C, LANGUAGE_JAVA, LANGUAGE_KOTLIN } Language;

Language language_of(const char *path);

/* `flags` are the compiler's, such as -DNAME. */
Tokens tokens_read(Arena *arena, const File *file, const Strings *flags);

static inline bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

static inline bool token_is(const Token *token, const char *text) {
    return token->kind != TOKEN_STRING && token->text.length && *token->text.start == *text &&
           span_is(token->text, text);
}

/* `texts` ends with NULL. */
bool token_is_any(const Token *token, const char *const *texts);
