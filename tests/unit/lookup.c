#include "properties/property_contexts.h"
#include "suites.h"

static PropertyContexts *contexts_of(Arena *arena, const char *text, bool is_strict) {
    PropertyContexts *contexts = contexts_new(arena, is_strict);
    contexts_add_file(contexts, text_file(arena, text), NULL);
    return contexts;
}

static void the_three_kinds_of_entry_match_as_in_init(void **state) {
    const PropertyContexts *contexts = contexts_of(*state,
                                                   "a.b. u:r:node:s0\n"
                                                   "x.y u:r:raw:s0\n"
                                                   "x.y.z. u:r:exact:s0 exact\n"
                                                   "a.foo u:r:foo:s0 prefix int\n"
                                                   "a.foobar u:r:foobar:s0\n",
                                                   true);
    assert_string_equal(contexts_lookup(contexts, "a.b.c").type, "node");
    assert_string_equal(contexts_lookup(contexts, "a.b").type, "default_prop");
    assert_string_equal(contexts_lookup(contexts, "x.yz").type, "raw");
    assert_string_equal(contexts_lookup(contexts, "x.y.z").type, "exact");
    assert_string_equal(contexts_lookup(contexts, "a.foo1").value_type, "int");
    assert_string_equal(contexts_lookup(contexts, "a.foobar1").value_type, "string");
}

static void only_the_same_name_and_kind_is_a_duplicate(void **state) {
    assert_int_equal(contexts_of(*state, "a.b c\na.b. c\na.b c exact\n", true)->duplicates.count,
                     0);
    assert_int_equal(contexts_of(*state, "a.b c exact\na.b. c exact\n", true)->duplicates.count, 1);
    assert_int_equal(contexts_of(*state, "a.b c\na.b c prefix\n", true)->duplicates.count, 1);
}

static void a_third_word_is_refused_only_in_strict_mode(void **state) {
    assert_int_equal(contexts_of(*state, "a c int\n", true)->faults.count, 1);
    const PropertyContexts *lenient = contexts_of(*state, "a c int\nb c exact int extra\n", false);
    assert_int_equal(lenient->faults.count, 1);
    assert_string_equal(contexts_lookup(lenient, "a1").value_type, "string");
}

static uint32_t next_random(uint32_t *seed, uint32_t bound) {
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 16) % bound;
}

/* Few letters and short pieces, so that entries overlap often. */
static const char *random_name(Arena *arena, uint32_t *seed) {
    Text name = {.arena = arena};
    for (uint32_t pieces = 1 + next_random(seed, 4); pieces > 0; pieces--) {
        for (uint32_t letters = 1 + next_random(seed, 2); letters > 0; letters--)
            text_add(&name, next_random(seed, 2) ? "a" : "b");
        text_add(&name, pieces > 1 ? "." : "");
    }
    return name.data;
}

static size_t dots_in(const char *name) {
    size_t dots = 0;
    for (; *name; name++)
        dots += *name == '.';
    return dots;
}

/* With no trie: try every entry. A duplicate is passed over, and so is a prefix if a longer one
 * that also does not end in a dot matches within the same piece. */
static bool naive_applies(const PropertyContexts *contexts, const ContextEntry *entry,
                          const char *name) {
    for (const ContextEntry **earlier = contexts->entries.items; *earlier != entry; earlier++)
        if (equal((*earlier)->name, entry->name) && (*earlier)->is_exact == entry->is_exact)
            return false;
    if (entry->is_exact)
        return equal(entry->name, name);
    if (!starts_with(name, entry->name))
        return false;
    EACH (other, contexts->entries)
        if (!ends_with(entry->name, ".") && !(*other)->is_exact &&
            starts_with(name, (*other)->name) && dots_in((*other)->name) == dots_in(entry->name) &&
            strlen((*other)->name) > strlen(entry->name))
            return false;
    return true;
}

static ContextMatch naive_lookup(const PropertyContexts *contexts, const char *name) {
    ContextMatch match = {NULL, "default_prop", "string"};
    size_t best_label = 0;
    size_t best_value_type = 0;
    EACH (entry, contexts->entries) {
        size_t rank = (*entry)->is_exact ? SIZE_MAX : strlen((*entry)->name);
        if (!naive_applies(contexts, *entry, name))
            continue;
        if (rank > best_label) {
            best_label = rank;
            match.type = (*entry)->type;
        }
        if (rank > best_value_type && (*entry)->value_type) {
            best_value_type = rank;
            match.value_type = (*entry)->value_type;
        }
    }
    return match;
}

static void lookup_agrees_with_a_naive_reference(void **state) {
    size_t labelled = 0;
    for (uint32_t round = 1; round <= 300; round++) {
        uint32_t seed = round;
        Text file = {.arena = *state};
        for (int line = 0; line < 40; line++) {
            uint32_t kind = next_random(&seed, 3);
            const char *name = random_name(*state, &seed);
            text_printf(&file, "%s%s u:object_r:t%d:s0 %s", name, kind == 0 ? "." : "", line,
                        kind == 1 ? "exact" : "prefix");
            text_add(&file, next_random(&seed, 2) ? format(*state, " enum v%d\n", line) : "\n");
        }
        const PropertyContexts *contexts = contexts_of(*state, file.data, true);
        for (int query = 0; query < 100; query++) {
            const char *name = random_name(*state, &seed);
            ContextMatch found = contexts_lookup(contexts, name);
            ContextMatch expected = naive_lookup(contexts, name);
            assert_string_equal(found.type, expected.type);
            assert_string_equal(found.value_type, expected.value_type);
            labelled += found.entry != NULL;
        }
    }
    assert_true(labelled > 20000);
}

int test_lookup(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_three_kinds_of_entry_match_as_in_init),
        ARENA_TEST(only_the_same_name_and_kind_is_a_duplicate),
        ARENA_TEST(a_third_word_is_refused_only_in_strict_mode),
        ARENA_TEST(lookup_agrees_with_a_naive_reference),
    };
    return cmocka_run_group_tests_name("lookup", tests, NULL, NULL);
}
