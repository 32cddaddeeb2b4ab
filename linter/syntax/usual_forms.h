/* The forms in which nearly all statements are written. Every checkpolicy takes them, and they mean
 * the same in CIL, so the quick compile may go by our reading of them. */
#pragma once

#include "statements/statements.h"

bool is_usual_name(const char *name);
bool is_usual_path(const char *path);
bool is_list_of_names(const Expr *set);
bool is_usual_rule(const AccessStatement *rule, bool is_assertion);
bool is_usual_transition(const Transition *rule);

/* A stretch is a run of such statements. `text` joins the one that ends at `previous_end`, where
 * the token before it does, or else starts one. */
void stretches_add(Arena *arena, Spans *stretches, const char *previous_end, Span text);
bool stretches_end_at(const Spans *stretches, const char *end);
