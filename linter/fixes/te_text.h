/* The statements of a .te file as they are written, before m4, so that a fix can change one. */
#pragma once

#include "base/file.h"

typedef struct {
    const File *file;
    Span text;           /* with its semicolon */
    Spans words;         /* the first is the keyword or the macro */
    size_t before_colon; /* how many of the words come before the class */
    bool is_call;
    int depth;    /* of m4's quotes */
    Span wrapper; /* the outermost macro around it, such as userdebug_or_eng */
} TeStatement;

typedef LIST(TeStatement) TeStatements;

TeStatements te_statements(Arena *arena, const File *file);

/* The statement on that line whose second word is `name`, and which has `word`; or NULL. */
const TeStatement *te_statement_with(Arena *arena, Location where, const char *name,
                                     const char *word);

/* Where the statement has this word, or NULL. */
const Span *te_find_word(const TeStatement *statement, const char *word);

/* Whether it is `KEYWORD NAME, A, B;` or the like, with no alias and no comment inside. */
bool te_is_plain(const TeStatement *statement, const char *keyword);

/* The next place where the file names a type, outside comments, paths and longer names. */
const char *te_next_mention(const File *file, const char *from, const char *type);
