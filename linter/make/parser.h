/* Parses a makefile into statements, as kati does. */
#pragma once

#include "make/syntax.h"

/* A file with a `fault` is still parsed to its end, for those who only want its outline. */
Makefile *makefile_parse(Arena *arena, const char *name, const File *file);

/* For $(eval). `text` ends with a NUL, and must live as long as the result. */
Makefile *makefile_parse_text(Arena *arena, Span text);

/* The statement that holds this line of the file, or NULL. */
const MakeStatement *makefile_statement_at(const Makefile *makefile, uint32_t line);

/* The line of the file on which the statement has this whole word; nowhere if it has not. */
Location make_statement_find(const MakeStatement *statement, const char *word);
