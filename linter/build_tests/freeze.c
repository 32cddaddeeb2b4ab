#include "build_tests/freeze.h"

#include "base/android.h"
#include "base/path.h"
#include "build_tests/declared_names.h"
#include "build_tests/memo.h"
#include "build_tests/platform_build.h"

static uint32_t first_different_line(const File *file, const File *other) {
    size_t same = 0;
    while (same < file->size && same < other->size && file->data[same] == other->data[same])
        same++;
    uint32_t line = line_at(file, file->data + same);
    return line > file_line_count(file) ? file_line_count(file) : line;
}

typedef struct {
    const char *own, *frozen;
    const char *name;       /* the same in every checkout */
    const char *better_way; /* NULL if there is no other way than to copy */
} Pair;

static void compare_files(Tester *tester, Pair pair) {
    Arena *arena = tester->arena;
    const File *own = tester_read(tester, pair.own);
    const File *frozen = tester_read(tester, pair.frozen);
    if (own && frozen ? span_equal(file_span(own), file_span(frozen)) : own == frozen)
        return;
    if (!own) {
        tester_fail(tester,
                    (TestFailure){.cause = "removed-file",
                                  .subject = pair.name,
                                  .headline = format(
                                      arena, "%s is gone, but its frozen copy is not", pair.own),
                                  .fix = "put the file back; or delete its frozen copy too",
                                  .where = location_at(frozen, 0)});
        return;
    }
    const char *copy = format(arena, "copy the file to %s", pair.frozen);
    TestFailure *failure = tester_fail(
        tester,
        (TestFailure){.cause = "file",
                      .subject = pair.name,
                      .headline = frozen ? "the file differs from its frozen copy"
                                         : "the file has no frozen copy",
                      .fix = pair.better_way ? format(arena, "%s; or %s", pair.better_way, copy)
                                             : copy,
                      .where = location_at(own, frozen ? first_different_line(own, frozen) : 0)});
    tester_relate(tester, failure, "the frozen copy",
                  frozen ? location_at(frozen, first_different_line(frozen, own))
                         : location_at(file_new(arena, pair.frozen, "", 0), 0));
}

static Pair pair_inside(Arena *arena, Pair pair, const char *name) {
    return (Pair){path_join(arena, pair.own, name), path_join(arena, pair.frozen, name),
                  path_join(arena, pair.name, name), pair.better_way};
}

/* Gives the names of the folders among them, each with a `/`. */
static const char *compare_entries(Tester *tester, Pair pair) {
    Arena *arena = tester->arena;
    const char *const folders[] = {pair.own, pair.frozen};
    Text subfolders = {.arena = arena};
    Map seen = {0};
    if (tester->release.sdk >= ANDROID_10)
        map_add(arena, &seen, "bug_map");
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        Strings names = tester->tree->list(tester->tree, folders[i]);
        EACH (name, names) {
            if (!map_add(arena, &seen, *name))
                continue;
            if (tester_has_folder(tester, path_join(arena, folders[i], *name)))
                text_printf(&subfolders, "%s/", *name);
            else
                compare_files(tester, pair_inside(arena, pair, *name));
        }
    }
    return text_string(&subfolders);
}

static void compare_folders(Tester *tester, Pair pair, int depth) {
    enum { DEEPEST = 8 };
    Memo memo = memo_start(tester, tester->release.sdk >= ANDROID_10 ? "same but bug_map" : "same");
    memo_add_folder(&memo, pair.own);
    memo_add_folder(&memo, pair.frozen);
    const char *subfolders = memo_get(&memo);
    if (!subfolders) {
        size_t earlier = tester->outcome->failures.count;
        subfolders = compare_entries(tester, pair);
        if (earlier == tester->outcome->failures.count)
            memo_put(&memo, subfolders);
    }
    Strings names = split(tester->arena, subfolders, '/');
    pair.better_way = NULL;
    EACH (name, names)
        if (**name && depth < DEEPEST)
            compare_folders(tester, pair_inside(tester->arena, pair, *name), depth + 1);
}

static void compare_if_present(Tester *tester, Pair pair) {
    bool has_own = tester_has_folder(tester, pair.own);
    if (has_own && tester_has_folder(tester, pair.frozen))
        compare_folders(tester, pair, 0);
    else
        tester_skip(tester, "the checkout lacks %s", has_own ? pair.frozen : pair.own);
}

/* A board can freeze folders of its own. */
static void compare_extra_folders(Tester *tester) {
    Arena *arena = tester->arena;
    Span own = span_of(tester_setting(tester, "SEPOLICY_FREEZE_TEST_EXTRA_DIRS"));
    Span frozen = span_of(tester_setting(tester, "SEPOLICY_FREEZE_TEST_EXTRA_PREBUILT_DIRS"));
    for (Span a, b; tester->top && span_next_word(&own, &a) && span_next_word(&frozen, &b);)
        compare_if_present(tester, (Pair){path_join(arena, tester->top, span_copy(arena, a)),
                                          path_join(arena, tester->top, span_copy(arena, b)),
                                          span_copy(arena, a), NULL});
}

static const char *kind_of(const DeclaredName *name) {
    return name->is_attribute ? "attribute" : "type";
}

static void fail_added(Tester *tester, const DeclaredName *name, const char *version) {
    Arena *arena = tester->arena;
    const char *path =
        platform_path(tester, "prebuilts/api/%s/public/%s", version, name->file_name);
    const File *frozen = tester_read(tester, path);
    Strings older = platform_older_versions(tester);
    const File *list =
        name->is_attribute || !older.count
            ? NULL
            : tester_read(tester, platform_path(tester, "private/compat/%s/%s.ignore.cil",
                                                older.items[0], older.items[0]));
    TestFailure *failure = tester_fail(
        tester,
        (TestFailure){
            .cause = "added",
            .type = name->name,
            .headline = format(arena, "the public %s %s is not in the frozen policy %s",
                               kind_of(name), name->name, version),
            .fix = format(arena,
                          "declare it in %s, or in the platform's private/ if no vendor policy "
                          "names it; or declare it in %s too%s",
                          system_ext_folder_words(tester, true), path,
                          list ? format(arena, ", and list it in %s", list->path) : ""),
            .where = declared_at(tester, name)});
    tester_relate(tester, failure, "the frozen copy",
                  location_at(frozen ? frozen : file_new(arena, path, "", 0), 0));
    if (list)
        tester_relate(tester, failure, "the list of new types", location_at(list, 0));
}

static void compare_names(Tester *tester, const char *version) {
    const DeclaredNames *frozen = declared_names_in(
        tester, platform_path(tester, "prebuilts/api/%s", version), false, version);
    const DeclaredNames *own =
        frozen ? declared_names_in(tester, tester->platform, false, version) : NULL;
    if (!own)
        return;
    EACH (name, frozen->all)
        if (!declares(own, (*name)->name, (*name)->is_attribute))
            tester_fail(tester,
                        (TestFailure){.cause = "removed",
                                      .type = (*name)->name,
                                      .headline = format(tester->arena,
                                                         "the frozen %s %s is no longer public",
                                                         kind_of(*name), (*name)->name),
                                      .fix = "declare it in the platform's public/ again, as "
                                             "vendor policies of this version may name it",
                                      .where = declared_at(tester, *name)});
    if (tester->release.sdk >= ANDROID_15)
        EACH (name, own->all)
            if (!declares(frozen, (*name)->name, (*name)->is_attribute))
                fail_added(tester, *name, version);
}

/* With no release chosen the flag has only its default, and a device ships a frozen level. */
static const char *why_not_frozen(const Tester *tester, const char *version) {
    if (!tester->release.has_flags &&
        tester_read(tester, platform_path(tester, "private/compat/%s/%s.cil", version, version)))
        return "the platform is in development, so it is not frozen";
    if (!strchr(version, '.') &&
        equal(tester_setting(tester, "RELEASE_BOARD_API_LEVEL_FROZEN"), "false") &&
        (*tester_setting(tester, "TARGET_RELEASE") ||
         !board_find(tester->settings.board, "RELEASE_BOARD_API_LEVEL_FROZEN")))
        return "RELEASE_BOARD_API_LEVEL_FROZEN is false";
    return NULL;
}

const char *test_freeze(Tester *tester) {
    const char *version = platform_file_has(tester, "Android.bp", "FREEZE_TEST_BOARD_API_LEVEL")
                              ? tester->release.board_api_level
                              : platform_version(tester);
    const char *reason = platform_leaves_out(
        tester, tester->release.has_flags ? "se_freeze_test" : "sepolicy_freeze_test");
    if (reason || (reason = why_not_frozen(tester, version)))
        return reason;
    if (tester->release.sdk >= ANDROID_12)
        compare_extra_folders(tester);
    if (tester->release.has_flags) {
        compare_names(tester, version);
        return NULL;
    }
    for (int is_public = 0; is_public <= 1; is_public++) {
        const char *name = is_public ? "public" : "private";
        compare_if_present(
            tester, (Pair){platform_path(tester, "%s", name),
                           platform_path(tester, "prebuilts/api/%s/%s", version, name), name,
                           format(tester->arena, "move the change to %s, in your device's tree",
                                  system_ext_folder_words(tester, is_public))});
    }
    return NULL;
}
