/* Reads CIL for what a compiled policy forgets: positions, assertions and dropped attributes. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

/* The files are one policy, in load order. NULL on a syntax error. */
Statements *cil_read(Run *run, ExprPool *pool, const Files *files);

/* Fails at the first name that is used and never declared. */
bool cil_check_names(Run *run, const Statements *statements);
