#include "cli/change_reach.h"

#include "base/encoding.h"
#include "base/path.h"
#include "cli/lint_steps.h"
#include "files/file_names.h"
#include "files/git_tree.h"

/* A run that stops once it has read its input, or one of `stops_at`. Its errors stay its own. */
static Invocation read_only(const Tree *snapshot, const Options *options, const File *config,
                            RuleCommand command, const Target *target, const Strings *stops_at) {
    Invocation invocation =
        invocation_new(git_tree_for(run_apart(snapshot->run->arena), snapshot), options);
    invocation.target = target;
    ((GitTree *)invocation.tree)->stops_at = stops_at;
    if (invocation_load_config(&invocation, config))
        lint_read_input(&invocation, command);
    return invocation;
}

/* As a value or a part of a path, and not as a key or inside a word. */
static bool mentions(const char *text, const char *name) {
    for (const char *at = text; (at = strstr(at, name)); at++)
        if (at > text && strchr(" \t/[,'\"`(=", at[-1]) &&
            strchr(" \t\r\n/]}),'\"", at[strlen(name)]))
            return true;
    return false;
}

static bool is_build_file_name(const char *name) {
    return ends_with(name, ".mk") || equal(name, "Android.bp");
}

/* Whether the report would name it, as it does a file that lies in a policy folder under a name
 * that the build ignores. */
static bool would_name(Arena *arena, const Device *device, const char *path) {
    const char *ending = format(arena, "/%s", path_base(path));
    EACH (passed, device->passed_over)
        if (equal(path_base(*passed), path_base(path)))
            return true;
    EACH (skip, device->unread_files)
        if (ends_with(skip->what, ending))
            return true;
    return false;
}

/* For input that could not be read to its end, as where the Android tree is absent. */
static bool may_be_read(const GitChange *change, const Invocation *failed, const File *config) {
    Arena *arena = failed->run->arena;
    const Options *options = failed->options;
    const char *names = format(arena, " %s\n%s\n%s", join(arena, &options->words, " "),
                               config ? encoding_decode(arena, config)->data : "",
                               git_change_include_lines(change));
    bool reads_makefiles = request_reads_makefiles(&options->input) ||
                           (failed->config && request_reads_makefiles(&failed->config->input));
    EACH (path, change->changed_paths)
        if (mentions(names, path_base(*path)) ||
            (reads_makefiles && is_build_file_name(path_base(*path))))
            return true;
    return false;
}

static const SourceBuild *build_of(const Invocation *invocation) {
    static const SourceBuild none;
    return invocation->device && invocation->device->build ? invocation->device->build : &none;
}

static bool have_same_input(const Invocation *first, const Invocation *second) {
    return git_trees_read_the_same(first->tree, second->tree) &&
           span_equal(digest_span(&build_of(first)->make_values),
                      digest_span(&build_of(second)->make_values));
}

bool change_looks_related(const GitChange *change, const File *config) {
    EACH (path, change->changed_paths)
        if (is_policy_file_name(*path) || equal(path_base(*path), CONFIG_NAME))
            return true;
    return config && git_tree_has_changed(change->after, config->path);
}

bool change_reaches(const GitChange *change, const Options *options, const File *config,
                    RuleCommand command, const Target *target, Invocation *reading) {
    *reading = (Invocation){0};
    if (!change->changed_paths.count)
        return false;
    if (config && git_tree_has_changed(change->after, config->path))
        return true;
    Invocation after = *reading =
        read_only(change->after, options, config, command, target, &change->changed_paths);
    bool was_looked_for = false;
    EACH (path, change->changed_paths) {
        if (git_tree_has_read(after.tree, *path))
            return true;
        if (!git_tree_has_looked_for(after.tree, *path))
            continue;
        if (after.device && would_name(after.run->arena, after.device, *path))
            return true;
        was_looked_for = true;
    }
    /* Nobody knows what a command reads. */
    if (build_of(&after)->has_run_command)
        return true;
    /* A file that has come or gone, or a link that has moved, can change which files are read, and
     * what the makefiles say. */
    if (was_looked_for) {
        Invocation before = read_only(change->before, options, config, command, target, NULL);
        if (!have_same_input(&after, &before))
            return true;
    }
    /* A load that failed may have stopped before it came to the file. */
    return after.run->error &&
           (may_be_read(change, &after, config) || change_looks_related(change, config));
}

void change_read_ahead(const GitChange *change, const Options *options, const File *config,
                       RuleCommand command, const Target *target) {
    if (change->changed_paths.count)
        read_only(change->after, options, config, command, target, NULL);
}
