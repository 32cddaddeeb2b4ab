/* Judges a change in git: the findings of the tree after it, less those of the tree before it. */
#pragma once

#include "cli/options.h"

int lint_change(Run *run, const Options *options, RuleCommand command);
