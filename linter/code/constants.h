/* The text that an argument surely has: literals, and constants of the same module. */
#pragma once

#include "base/map.h"
#include "code/tokens.h"

typedef struct {
    const File *file;
    Tokens tokens;           /* read on first use */
    size_t includer;         /* for a header, 1 + the position of the source that brought it in */
    const char *included_at; /* the word `include` there */
    bool has_mattered;       /* it holds a call, or a name that a call uses */
} SourceFile;

/* Once searches have passed so many tokens, no further name is certain. */
enum { MODULE_MOST_STEPS = 50000000 };

/* The files of one module. */
typedef struct {
    Arena *arena;
    LIST(SourceFile) files;
    Strings flags; /* the compiler's */
    size_t steps;
} ModuleSources;

const Tokens *source_tokens(const ModuleSources *module, SourceFile *source);

/* Whether it is a header that only some builds may include. */
bool source_is_conditional(const ModuleSources *module, const SourceFile *source);

/* Whether the file has this word anywhere, even in a comment. It needs no tokens. */
bool source_mentions(const SourceFile *source, Span word);

/* Whether the name stands after a type, and so is being declared. */
bool token_is_declared(const Token *name);

/* Moves `at` past the expression. NULL if its value is not certain. */
const char *constant_take(ModuleSources *module, SourceFile *source, const Token **at);
