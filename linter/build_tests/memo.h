/* An answer in the cache, under a key that is made of all that it depends on. */
#pragma once

#include "build_tests/tester.h"

typedef struct {
    Hasher key;
    Tester *tester;
    bool is_usable;
} Memo;

Memo memo_start(Tester *tester, const char *question);
void memo_add(Memo *memo, Span part);

/* By the tree's stamp, which saves reading the files. Without one the memo is of no use. */
void memo_add_folder(Memo *memo, const char *folder);

/* NULL if it is not known. */
const char *memo_get(const Memo *memo);
void memo_put(const Memo *memo, const char *answer);
