/* YAML to rule records. */
#pragma once

#include "rules/rule.h"
#include "yaml/node.h"

/* Appends the records under a document's `rules` key. */
bool rules_add(Run *run, ExprPool *pool, const Node *document, bool is_built_in, Rules *rules);
