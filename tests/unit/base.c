#include "base/android.h"
#include "base/bitset.h"
#include "base/encoding.h"
#include "base/path.h"
#include "base/pattern_index.h"
#include "suites.h"

static void bitsets_stay_within_their_size(void **state) {
    Bitset *set = bitset_new(*state, 130);
    bitset_add_range(set, 60, 1000);
    assert_int_equal(bitset_count(set), 70);
    bitset_invert(set);
    assert_int_equal(bitset_count(set), 60);
    assert_int_equal(bitset_next(set, 59), 59);
    assert_int_equal(bitset_next(set, 60), NO_BIT);
    assert_false(bitset_has(set, NO_BIT));
}

static void maps_keep_every_key_as_they_grow(void **state) {
    Map map = {0};
    for (int i = 0; i < 5000; i++)
        map_put(*state, &map, format(*state, "key_%d", i), format(*state, "%d", i));
    for (int i = 0; i < 5000; i++)
        assert_string_equal(map_get(&map, format(*state, "key_%d", i)), format(*state, "%d", i));
    assert_null(map_get(&map, "key_"));
}

static void paths_fold_and_relate(void **state) {
    assert_string_equal(path_normalize(*state, "./a//b/../c/"), "a/c");
    assert_string_equal(path_normalize(*state, "../a/../../b"), "../../b");
    assert_string_equal(path_normalize(*state, "/../a"), "/a");
    assert_string_equal(path_relative(*state, "/a/b", "/a/bc/d"), "../bc/d");
    assert_string_equal(path_relative(*state, "/", "/a"), "a");
    assert_null(path_below("/vendor", "/vendor_dlkm/etc"));
}

static void decoding_gives_utf8_with_lf(void **state) {
    static const char utf16[] = "\xff\xfe"
                                "a\0\r\0\n\0\xe9\0";
    assert_string_equal(
        encoding_decode(*state, file_new(*state, "", utf16, sizeof utf16 - 1))->data,
        "a\n\xc3\xa9");
    assert_string_equal(
        encoding_decode(*state, text_file(*state, "\xef\xbb\xbfx\r\r\ny\rz\xe9"))->data,
        "x\ny\nz\xef\xbf\xbd");
}

static void printable_text_cannot_steer_a_terminal(void **state) {
    assert_string_equal(printable(*state, span_of("a\033[2J\n\xc2\x9b\xff\xc3\xa9")),
                        "a\\x1b[2J\\x0a\\u009b\\xff\xc3\xa9");
    assert_false(utf8_is_valid(span_of("\xc0\xaf")));
    assert_false(utf8_is_valid(span_of("\xed\xa0\x80")));
}

static void policy_versions_become_levels(void **state) {
    (void)state;
    assert_int_equal(policy_version_level("30.0"), 30);
    assert_int_equal(policy_version_level("202404"), 35);
    assert_int_equal(policy_version_level("202504.cil"), 36);
    assert_int_equal(policy_version_level("current"), 0);
}

static void the_pattern_index_loses_no_match(void **state) {
    static const char *const sources[] = {
        "ab",      "a.c",    "a\\.c",   "^abc",  "abc?",     "ab*c",    "ab{0}c", "ab|c", "a(b|c)",
        "a[|(]|c", "a\\(|c", "(?i)ABC", "ab\\w", "ab(?#)?c", "ab\\E?c", ".*c",    "x"};
    static const char *const names[] = {"ab", "abc", "ac", "a.c", "c", "a"};
    Run run = {.arena = *state};
    size_t candidates = 0;
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const Pattern *row[] = {NULL,
                                pattern_compile(&run, sources[i], PATTERN_WHOLE, (Location){0})};
        PatternIndex *index = pattern_index_new(*state, COUNT_OF(row));
        pattern_index_add(index, row, i);
        for (size_t j = 0; j < COUNT_OF(names); j++) {
            size_t found =
                pattern_index_candidates(index, (const char *[]){"any", names[j]})->count;
            assert_true(found == 1 || !pattern_matches(&run, row[1], names[j]));
            candidates += found;
        }
    }
    assert_null(run.error);
    assert_true(candidates < COUNT_OF(sources) * COUNT_OF(names));
}

int test_base(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(bitsets_stay_within_their_size),
        ARENA_TEST(maps_keep_every_key_as_they_grow),
        ARENA_TEST(paths_fold_and_relate),
        ARENA_TEST(decoding_gives_utf8_with_lf),
        ARENA_TEST(printable_text_cannot_steer_a_terminal),
        ARENA_TEST(policy_versions_become_levels),
        ARENA_TEST(the_pattern_index_loses_no_match),
    };
    return cmocka_run_group_tests_name("base", tests, NULL, NULL);
}
