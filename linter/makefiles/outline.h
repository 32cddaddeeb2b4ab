/* The shape of a makefile: where each statement is, and of which kind. What it means is for make
 * to say. */
#pragma once

#include "base/file.h"

typedef enum {
    MAKE_OTHER,
    MAKE_ASSIGNMENT,
    MAKE_INCLUDE,
    MAKE_LOAD,
    MAKE_IF,
    MAKE_ELSE,
    MAKE_ENDIF,
    MAKE_RECIPE,
} MakeLineKind;

/* One line, with the lines that continue it. */
typedef struct {
    MakeLineKind kind;
    Span whole;    /* with its comment and its line ending */
    Span code;     /* without them, and trimmed */
    Span name;     /* the variable that is assigned, or the first word */
    Span sign;     /* of an assignment: `:=`, `+=`... */
    Span argument; /* the code after the name and the sign */
    Location where;
} MakeLine;

typedef struct {
    const char *name; /* from the top of the checkout */
    const File *file;
    LIST(MakeLine) lines; /* they cover the whole file */
} Makefile;

typedef LIST(const Makefile *) Makefiles;

Makefile *makefile_outline(Arena *arena, const char *name, const File *file);

/* The statement that holds this line of the file, or NULL. */
const MakeLine *makefile_line_at(const Makefile *makefile, uint32_t line);

/* The line of the file on which the statement has this whole word; nowhere if it has not. */
Location make_line_find(const MakeLine *line, const char *word);

bool is_make_name_character(char c);
