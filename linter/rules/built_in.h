/* The files of rules/, which the build embeds. */
#pragma once

#include "base/embedded.h"
#include "rules/rule.h"

/* Ends with a NULL path. */
extern const EmbeddedFile BUILT_IN_RULE_FILES[];

bool rules_add_built_in(Run *run, ExprPool *pool, Rules *rules);
