/* The copy of a makefile that make reads. It has the same lines, but whatever would touch the disk
 * or run a command calls a function of prelude/bridge.mk instead. */
#pragma once

#include "makefiles/outline.h"

/* A variable set with `=` is expanded far from its line. So the calls that we may have to report
 * begin with their site: `number`, which stands for the makefile, and the line. */
Span makefile_rewrite(Arena *arena, const Makefile *makefile, size_t number);
