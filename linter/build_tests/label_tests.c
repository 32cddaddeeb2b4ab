#include "build_tests/label_tests.h"

#include "base/encoding.h"
#include "build_tests/memo.h"
#include "build_tests/platform_build.h"
#include "labels/path_order.h"

/* The keys of the Go map: `"name": ...` at the start of a line. */
static Map bound_services(Arena *arena, const File *bindings) {
    Map names = {0};
    Span line;
    for (Span rest = file_span(bindings); span_next_line(&rest, &line);) {
        line = span_trim(line);
        const char *end =
            span_starts_with(line, "\"") ? memchr(line.start + 1, '"', line.length - 1) : NULL;
        if (end && end[1 + strspn(end + 1, " \t")] == ':')
            map_add(arena, &names,
                    arena_strndup(arena, line.start + 1, (size_t)(end - line.start - 1)));
    }
    return names;
}

const char *test_fuzzer_bindings(Tester *tester) {
    Arena *arena = tester->arena;
    const char *reason = platform_leaves_out(tester, "fuzzer_bindings_test");
    if (reason)
        return reason;
    const char *path = platform_path(tester, "build/soong/service_fuzzer_bindings.go");
    const File *bindings = tester_read(tester, path);
    if (!bindings)
        return tester_skip(tester, "the checkout lacks %s", path);
    Map bound = bound_services(arena, bindings);
    Labels services = {0};
    EACH (part, tester->device->contexts_files[SERVICE_CONTEXTS])
        if (part->file->partition == PARTITION_SYSTEM)
            labels_read_services(marked_lines(arena, part->file, part->marked_files), &services);
    EACH (service, services) {
        const char *name = (*service)->name;
        if ((*service)->fault.cause || map_get(&bound, name))
            continue;
        tester_fail(
            tester,
            (TestFailure){
                .subject = name,
                .headline = format(arena, "the platform's service %s has no fuzzer entry", name),
                .fix = format(
                    arena,
                    "label it in %s; or add '\"%s\": EXCEPTION_NO_FUZZER,' or its fuzzers to %s",
                    system_ext_folder_words(tester, false), name, path),
                .where = (*service)->where});
    }
    return NULL;
}

/* libselinux drops a slash that is doubled or comes last. */
static const char *as_looked_up(Arena *arena, Span path) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < path.length; i++)
        if (path.start[i] != '/' || (i + 1 < path.length ? path.start[i + 1] != '/' : !text.length))
            text_append(&text, path.start + i, 1);
    return text_string(&text);
}

/* Gives the entry that labels the line's path, if there is one. */
static const Label *check_example(Tester *tester, const Labels *labels, Location where) {
    Arena *arena = tester->arena;
    Span rest = file_line(where.file, where.line);
    Span path = {"", 0};
    Span type;
    if (!rest.length || *rest.start == '#')
        return NULL;
    if (!span_next_word(&rest, &path) || !span_next_word(&rest, &type)) {
        tester_fail(tester, (TestFailure){
                                .cause = "syntax",
                                .subject = span_copy(arena, path),
                                .headline = "the line is not a path and a type",
                                .fix = "write 'PATH TYPE', or leave the line empty, with no spaces",
                                .where = where});
        return NULL;
    }
    Labels found = labels_matching(tester->tree->run, labels, as_looked_up(arena, path), NULL, 1);
    const Label *label = found.count ? found.items[0] : NULL;
    if (label && label->type && span_is(type, label->type))
        return label;
    TestFailure *failure = tester_fail(
        tester,
        (TestFailure){
            .cause = "other-type",
            .subject = span_copy(arena, path),
            .headline = format(arena, "the platform labels %s as %s, but its test data says %s",
                               excerpt(arena, path), label && label->type ? label->type : "nothing",
                               excerpt(arena, type)),
            .fix = "correct the entry in file_contexts, or the type in this line",
            .where = where});
    if (label)
        tester_relate(tester, failure, "the entry that wins", label->where);
    return label;
}

static void check_examples(Tester *tester, const File *contexts, const File *examples) {
    Arena *arena = tester->arena;
    Labels all = {0};
    Labels labels = {0};
    labels_read_paths(marked_lines(arena, contexts, NULL), &all);
    EACH (label, all)
        if (!(*label)->fault.cause)
            PUSH(arena, labels, *label);
    Bitset *used_lines = bitset_new(arena, file_line_count(contexts) + 1);
    for (uint32_t line = 1; line <= file_line_count(examples); line++) {
        const Label *label = check_example(tester, &labels, location_at(examples, line));
        if (label)
            bitset_add(used_lines, label->where.line);
    }
    EACH (label, labels)
        if (!bitset_has(used_lines, (*label)->where.line))
            tester_fail(
                tester,
                (TestFailure){
                    .cause = "no-example",
                    .subject = (*label)->name,
                    .headline =
                        format(arena, "no path in the platform's test data gets its label from %s",
                               (*label)->name),
                    .fix = format(
                        arena, "move the line to %s; or add a path that it labels, and %s, to %s",
                        system_ext_folder_words(tester, false), or_empty((*label)->type),
                        examples->path),
                    .where = (*label)->where});
}

const char *test_path_examples(Tester *tester) {
    const char *reason = platform_leaves_out(tester, "plat_file_contexts_data_test");
    if (reason)
        return reason;
    const File *contexts = tester_read(tester, platform_path(tester, "private/file_contexts"));
    const File *examples =
        tester_read(tester, platform_path(tester, "contexts/file_contexts_test_data"));
    if (!examples)
        examples = tester_read(tester, platform_path(tester, "contexts/plat_file_contexts_test"));
    if (!contexts || !examples)
        return tester_skip(tester, "the checkout lacks the test data in %s",
                           platform_path(tester, "contexts"));
    /* A thousand paths meet a thousand regexes, so a pass is remembered. */
    Memo memo = memo_start(tester, "path examples");
    memo_add(&memo, file_span(contexts));
    memo_add(&memo, file_span(examples));
    if (memo_get(&memo))
        return NULL;
    size_t earlier = tester->outcome->failures.count;
    check_examples(tester, contexts, examples);
    if (earlier == tester->outcome->failures.count)
        memo_put(&memo, "passed");
    return NULL;
}
