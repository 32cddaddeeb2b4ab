#include "cli/rule_files.h"

#include "base/encoding.h"
#include "build_tests/platform_assertions.h"
#include "files/git_tree.h"

static const Strings *given_paths(const Invocation *invocation) {
    return invocation->options->assertion_files.count ? &invocation->options->assertion_files
                                                      : &invocation->config->assertion_files;
}

static bool add_file(Invocation *invocation, const AssertionFile *rules, CheckRequest *request) {
    if (rules)
        PUSH(invocation->run->arena, request->assertion_files, rules);
    else
        config_locate_error(invocation->run, invocation->config);
    return rules;
}

bool rule_files_read(Invocation *invocation, CheckRequest *request) {
    Run *run = invocation->run;
    Tree *tree = invocation->tree;
    invocation->needs_cil = given_paths(invocation)->count > 0;
    EACH (path, *given_paths(invocation)) {
        if (!config_check_path(run, invocation->config, *path))
            return add_file(invocation, NULL, request);
        if (tree_followed_kind(tree, *path) == ENTRY_FOLDER)
            continue;
        const File *file = tree->read(tree, *path);
        if (file && policy_is_binary(file))
            return FAIL_AT(run, location_at(file, 0), "a binary policy, not a file of assertions");
        if (!add_file(invocation,
                      file ? assertion_file_read(run, &invocation->pool,
                                                 encoding_decode(run->arena, file))
                           : NULL,
                      request))
            return false;
    }
    return true;
}

/* A platform that cannot be read before the change must not keep the change from mending it. */
static AssertionChange read_change(const Invocation *invocation, const AssertionReader *reader) {
    Arena *arena = invocation->run->arena;
    Run *apart = run_apart(arena);
    Tree *before = git_tree_for(apart, invocation->tree_before);
    if (!platform_has_changed(invocation->device, before))
        return (AssertionChange){0};
    const char *platform =
        source_build_folders(arena, invocation->device->build, "platform").items[0];
    AssertionChange change = {.before = platform_assertions_read(reader, before, platform)};
    if (change.before)
        change.after =
            platform_assertions_read(reader, git_tree_for(apart, invocation->tree), platform);
    change.trouble = apart->error;
    return change;
}

bool rule_platforms_read(Invocation *invocation, CheckRequest *request) {
    Tree *tree = invocation->tree;
    InputRequest input = invocation_request(invocation);
    AssertionReader reader = {&invocation->pool, &input.checkout, invocation->device};
    EACH (path, *given_paths(invocation))
        if (tree_followed_kind(tree, *path) == ENTRY_FOLDER &&
            !add_file(invocation, platform_assertions_read(&reader, tree, *path), request))
            return false;
    if (request->command == COMMAND_ALL && invocation->tree_before && invocation->device->build)
        request->assertion_change = read_change(invocation, &reader);
    return true;
}
