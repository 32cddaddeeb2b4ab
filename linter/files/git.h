/* Runs git. */
#pragma once

#include "base/process.h"

/* Run git in `top`. For the second, a failure is the run's error. */
bool git(Run *run, const char *top, const char *const *words, Span input, ProcessResult *result);
bool git_must(Run *run, const char *top, const char *const *words, Span input, Span *output);
