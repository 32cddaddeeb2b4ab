/* Characters in a makefile that look like make's own, and that make takes as a part of a word. */
#pragma once

#include "make/syntax.h"

/* Adds "FILE:LINE: ..." for the first few statements that have one. */
void makefile_add_mistyped(Arena *arena, const Makefile *makefile, Strings *notices);
