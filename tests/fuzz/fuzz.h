/* A fuzz target is a FUZZ(NAME) function in any file here, and the seed file seeds/NAME. */
#pragma once

#include "base/run.h"
#include "statements/expr.h"

typedef void FuzzTarget(Run *run, ExprPool *pool, File *file);

#define FUZZ(name)                                                                                 \
    FuzzTarget fuzz_##name;                                                                        \
    void fuzz_##name(Run *run, __attribute__((unused)) ExprPool *pool, File *file)
