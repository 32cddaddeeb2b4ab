/* The platform's technical_debt.cil adds whole attributes to others, which only CIL can say. */
#pragma once

#include "statements/statements.h"

/* Adds the file's attributes and their members. False if it holds anything else. */
bool policy_take_technical_debt(Arena *arena, Policy *policy, ExprPool *pool, const File *file);
