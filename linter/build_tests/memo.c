#include "build_tests/memo.h"

Memo memo_start(Tester *tester, const char *question) {
    Memo memo = {.tester = tester};
    memo.is_usable = cache_start_key(tester->cache, tester->m4.program->name, &memo.key);
    memo_add(&memo, span_of(question));
    return memo;
}

void memo_add(Memo *memo, Span part) {
    if (memo->is_usable)
        hasher_add(&memo->key, part);
}

void memo_add_folder(Memo *memo, const char *folder) {
    Tree *tree = memo->tester->tree;
    memo_add(memo, span_of("folder"));
    if (memo->is_usable && tester_has_folder(memo->tester, folder))
        memo->is_usable = tree->stamp && tree->stamp(tree, folder, &memo->key);
}

static Digest key_of(const Memo *memo) {
    Hasher copy = memo->key;
    return hasher_finish(&copy);
}

const char *memo_get(const Memo *memo) {
    Span answer;
    return memo->is_usable && cache_get(memo->tester->cache, key_of(memo), &answer)
               ? span_copy(memo->tester->arena, answer)
               : NULL;
}

void memo_put(const Memo *memo, const char *answer) {
    if (memo->is_usable && !memo->tester->tree->run->error)
        cache_put(memo->tester->cache, key_of(memo), span_of(answer));
}
