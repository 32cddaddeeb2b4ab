/* Runs makefiles by the rules of kati, Android's make. Rules are checked, but never run. */
#pragma once

#include "make/state.h"

/* `make` must stay in its place until `make_free`. */
void make_start(Make *make, Run *run, const MakeHost *host, void *context);
void make_free(Make *make);

/* The conditions around an `include` do not put the whole file in doubt. */
void make_run_file(Make *make, const Makefile *makefile);

/* As $(eval). */
void make_run_text(Make *make, Span text);

/* A function for `$(call NAME,...)`. */
void make_define(Make *make, const char *name, MakeApply *apply);
