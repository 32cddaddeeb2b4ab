/* Reads policy sources, once m4 has expanded them, for the source line of each statement. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

/* `sources` maps the names in the `#line` marks to their files. Fails on a syntax error in a
 * statement that we read, and on a name that its file cannot see in a real, split build. */
Statements *conf_read(Run *run, ExprPool *pool, const File *conf, const Map *sources);

/* The source line behind a line of the expanded text. */
Location conf_source_line(Run *run, const File *conf, const Map *sources, uint32_t line);
