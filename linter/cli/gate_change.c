/* Judges a change in git: the findings of the tree after it, less those of the tree before it. */
#include "base/encoding.h"
#include "base/path.h"
#include "cli/gate.h"
#include "files/file_names.h"
#include "files/git_change.h"
#include "files/git_tree.h"

/* As a value or a part of a path, and not as a key or inside a word. */
static bool mentions(const char *config_text, const char *name) {
    for (const char *at = config_text; (at = strstr(at, name)); at++)
        if (at > config_text && strchr(" \t/[,'\"", at[-1]) &&
            strchr(" \t\n/]},'\"", at[strlen(name)]))
            return true;
    return false;
}

/* By name alone, so that an unrelated commit needs no Android tree, nor even a valid configuration.
 */
static bool touches_policy(const Session *session, const File *config,
                           const Strings *changed_paths) {
    const char *config_text = config ? encoding_decode(session->run->arena, config)->data : "";
    EACH (path, *changed_paths) {
        const char *name = path_base(*path);
        if (is_policy_file_name(name) || equal(name, CONFIG_NAME) || mentions(config_text, name))
            return true;
        EACH (word, session->options->words)
            if (ends_with(*word, name))
                return true;
    }
    return false;
}

static Result *find_before(Session *before, const File *later_config, RuleCommand command) {
    const char *path = later_config ? later_config->path : NULL;
    const File *config = later_config;
    if (path && before->tree->kind(before->tree, path) != ENTRY_NONE)
        config = before->tree->read(before->tree, path);
    CheckRequest request = {.command = command};
    Result *result = session_load_config(before, config) ? gate_find(before, &request) : NULL;
    /* A baseline that the change itself adds is simply not there yet. */
    if (result)
        gate_apply_baseline(before, &request, result);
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

static void drop_inherited(Session *session, const GitChange *change, const File *config,
                           RuleCommand command, Result *result) {
    Arena *arena = session->run->arena;
    Run separate = {.arena = arena};
    Session before = session_new(git_tree_for(&separate, change->before), session->options);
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

int gate_run_on_change(Run *run, const Options *options, RuleCommand command) {
    if (options->write_baseline || (options->is_staged && options->commit))
        run_set_error(run, (Location){0},
                      "give only one of --staged, --commit and --write-baseline");
    GitChange change = {0};
    if (run->error || !git_change_open(run, options->commit, &change))
        return EXIT_NOT_CHECKED;
    Session session = session_new(change.after, options);
    const char *path = session_find_config(&session);
    const File *config = path ? change.after->read(change.after, path) : NULL;
    if (run->error)
        return EXIT_NOT_CHECKED;
    /* A program that asked for a report gets a real one. */
    if (options->format == FORMATS && !options->output &&
        !touches_policy(&session, config, &change.changed_paths))
        return EXIT_CLEAN;
    CheckRequest request = {.command = command};
    Result *result = session_load_config(&session, config) ? gate_find(&session, &request) : NULL;
    if (!result || !gate_apply_baseline(&session, &request, result))
        return EXIT_NOT_CHECKED;
    if (result->findings.count)
        drop_inherited(&session, &change, config, command, result);
    return gate_report(&session, result, NULL);
}
