/* The platform's technical_debt.cil adds whole attributes to others, which only CIL can say. */
#pragma once

#include "statements/statements.h"

/* The same as `attribute` and `typeattribute` statements. NULL if the file holds anything else. */
const char *technical_debt_as_statements(Arena *arena, const File *file, const Statements *written);
