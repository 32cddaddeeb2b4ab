#include "build_tests/tester.h"

#include "base/path.h"

TestFailure *tester_fail(Tester *tester, TestFailure failure) {
    BuildTests *outcome = tester->outcome;
    failure.rule_id = tester->rule_id;
    PUSH(tester->arena, outcome->failures, failure);
    return &outcome->failures.items[outcome->failures.count - 1];
}

void tester_relate(Tester *tester, TestFailure *failure, const char *message, Location where) {
    PUSH(tester->arena, failure->related, {message, where});
}

const char *tester_skip(Tester *tester, const char *reason, ...) {
    va_list arguments;
    va_start(arguments, reason);
    PUSH(tester->arena, tester->outcome->skips,
         {tester->rule_id, format_list(tester->arena, reason, arguments)});
    va_end(arguments);
    return NULL;
}

Fault tester_take_error(Tester *tester) {
    Run *run = tester->tree->run;
    Fault fault = run->faults.count ? run->faults.items[0] : run->cause;
    if (fault.where.file) {
        run->error = NULL;
        run->cause = (Fault){0};
        run->faults.count = run->faults_in_error.count = 0;
    }
    return fault;
}

const char *tester_setting(const Tester *tester, const char *name) {
    return or_empty(setting_find(&tester->settings, name).value);
}

bool tester_has_folder(const Tester *tester, const char *path) {
    return tree_followed_kind(tester->tree, path) == ENTRY_FOLDER;
}

const File *tester_read(const Tester *tester, const char *path) {
    Tree *tree = tester->tree;
    return tree_followed_kind(tree, path) == ENTRY_FILE ? tree->read(tree, path) : NULL;
}

const char *platform_path(const Tester *tester, const char *name, ...) {
    va_list arguments;
    va_start(arguments, name);
    const char *rest = format_list(tester->arena, name, arguments);
    va_end(arguments);
    return path_join(tester->arena, tester->platform, rest);
}

bool platform_file_has(const Tester *tester, const char *name, const char *text) {
    const File *file = tester_read(tester, platform_path(tester, "%s", name));
    return file && strstr(file->data, text);
}
