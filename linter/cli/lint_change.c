#include "cli/lint_change.h"

#include "base/encoding.h"
#include "base/path.h"
#include "cli/lint_steps.h"
#include "files/file_names.h"
#include "files/git_change.h"
#include "files/git_tree.h"
#include "findings/accepted.h"

/* As a value or a part of a path, and not as a key or inside a word. */
static bool mentions(const char *config_text, const char *name) {
    for (const char *at = config_text; (at = strstr(at, name)); at++)
        if (at > config_text && strchr(" \t/[,'\"", at[-1]) &&
            strchr(" \t\n/]},'\"", at[strlen(name)]))
            return true;
    return false;
}

static bool is_build_file_name(const char *name) {
    return ends_with(name, ".mk") || equal(name, "Android.bp");
}

/* By name alone, so that an unrelated commit needs no Android tree, nor even a valid configuration.
 */
static bool touches_policy(const Invocation *invocation, const File *config,
                           const Strings *changed_paths) {
    const char *config_text = config ? encoding_decode(invocation->run->arena, config)->data : "";
    EACH (path, *changed_paths) {
        const char *name = path_base(*path);
        if (is_policy_file_name(name) || is_build_file_name(name) || equal(name, CONFIG_NAME) ||
            mentions(config_text, name))
            return true;
        EACH (word, invocation->options->words)
            if (ends_with(*word, name))
                return true;
    }
    return false;
}

static Result *find_before(Invocation *before, const File *later_config, RuleCommand command) {
    const char *path = later_config ? later_config->path : NULL;
    const File *config = later_config;
    if (path && before->tree->kind(before->tree, path) != ENTRY_NONE)
        config = before->tree->read(before->tree, path);
    Result *result = invocation_load_config(before, config) ? lint_find(before, command) : NULL;
    /* A baseline that the change itself adds is simply not there yet. */
    if (result)
        lint_apply_baseline(before, result);
    return result;
}

/* The trimmed lines of files as they were, read once each. */
typedef struct {
    Tree *before;
    Map by_file;
    Map moved; /* of the files that the change removes, and may have renamed */
} OldLines;

static void add_lines(Tree *before, const char *path, Map *lines) {
    const File *file = before->read(before, path);
    Span line;
    for (Span rest = file ? file_span(file) : span_of(""); span_next_line(&rest, &line);)
        map_add(before->run->arena, lines, span_copy(before->run->arena, span_trim(line)));
}

static bool is_line_new(OldLines *old, Location where) {
    Arena *arena = old->before->run->arena;
    if (!where.file || !where.line)
        return false;
    Map *lines = map_get(&old->by_file, where.file->path);
    if (!lines) {
        map_put(arena, &old->by_file, where.file->path, lines = NEW(arena, Map));
        add_lines(old->before, where.file->path, lines);
    }
    Span line = span_trim(file_line(where.file, where.line));
    return !map_find(lines, line.start, line.length) &&
           !map_find(&old->moved, line.start, line.length);
}

/* A change that mends a broken tree must not be blamed for all that the breakage hid. */
static void keep_findings_on_new_lines(Tree *before, const Strings *removed_files, Result *result) {
    OldLines old = {.before = before};
    EACH (path, *removed_files)
        if (is_policy_file_name(*path))
            add_lines(before, *path, &old.moved);
    size_t kept = 0;
    EACH (finding, result->findings) {
        bool is_new =
            is_line_new(&old, (*finding)->where) || is_line_new(&old, (*finding)->assertion);
        EACH (related, (*finding)->related)
            is_new = is_new || is_line_new(&old, related->where);
        if (is_new)
            result->findings.items[kept++] = *finding;
    }
    result->inherited += result->findings.count - kept;
    result->findings.count = kept;
}

static void drop_inherited(Invocation *invocation, const GitChange *change, const File *config,
                           RuleCommand command, Result *result) {
    Arena *arena = invocation->run->arena;
    Run separate = {.arena = arena};
    Invocation before =
        invocation_new(git_tree_for(&separate, change->before), invocation->options);
    const Result *earlier = find_before(&before, config, command);
    if (earlier) {
        result_keep_new(arena, earlier, result);
        return;
    }
    Strings lines = split(arena, separate.error, '\n');
    PUSH(arena, result->notices,
         format(arena,
                "the tree before this change cannot be checked (%s), so only findings on new lines "
                "count",
                lines.items[0]));
    keep_findings_on_new_lines(before.tree, &change->removed_files, result);
}

int lint_change(Run *run, const Options *options, RuleCommand command) {
    if (options->write_baseline || (options->is_staged && options->commit))
        run_set_error(run, (Location){0},
                      "give only one of --staged, --commit and --write-baseline");
    GitChange change = {0};
    if (run->error || !git_change_open(run, options->commit, &change))
        return EXIT_NOT_CHECKED;
    Invocation invocation = invocation_new(change.after, options);
    const char *path = invocation_find_config(&invocation);
    const File *config = path ? change.after->read(change.after, path) : NULL;
    if (run->error)
        return EXIT_NOT_CHECKED;
    /* A program that asked for a report gets a real one. */
    if (options->format == FORMATS && !options->output &&
        !touches_policy(&invocation, config, &change.changed_paths))
        return EXIT_CLEAN;
    Result *result =
        invocation_load_config(&invocation, config) ? lint_find(&invocation, command) : NULL;
    if (!result || !lint_apply_baseline(&invocation, result))
        return EXIT_NOT_CHECKED;
    if (result->findings.count)
        drop_inherited(&invocation, &change, config, command, result);
    return lint_report(&invocation, result, NULL);
}
