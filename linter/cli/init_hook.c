#include "cli/init_hook.h"

#include "base/io.h"
#include "base/output.h"
#include "base/path.h"
#include "config/config.h"
#include "files/git.h"

#include <sys/stat.h>
#include <unistd.h>

static const char *ask_git(Run *run, const char *const *words) {
    ProcessResult result = {0};
    if (git(run, ".", words, span_of(""), &result) && !result.succeeded)
        run_set_error(run, (Location){0}, "--hook needs a git repository: %s",
                      span_copy(run->arena, span_trim(result.errors)));
    return run->error ? NULL : span_copy(run->arena, span_trim(result.output));
}

static const char *quote_for_shell(Arena *arena, const char *word) {
    Text text = {.arena = arena};
    for (; *word; word++)
        text_append(&text, *word == '\'' ? "'\\''" : word, *word == '\'' ? strlen("'\\''") : 1);
    return format(arena, "'%s'", text_string(&text));
}

/* core.hooksPath can give all of a user's repositories one folder of hooks. */
static bool is_shared(Run *run, const char *folder) {
    Arena *arena = run->arena;
    ProcessResult setting = {0};
    if (!git(run, ".", (const char *[]){"config", "core.hooksPath", NULL}, span_of(""), &setting) ||
        !setting.succeeded)
        return false;
    for (const char *const *option = (const char *[]){"--show-toplevel", "--git-common-dir", NULL};
         *option; option++) {
        const char *own = ask_git(run, (const char *[]){"rev-parse", *option, NULL});
        if (own && path_below(path_real(arena, own), path_real(arena, folder)))
            return false;
    }
    return true;
}

bool hook_prepare(Run *run, Hook *hook) {
    Arena *arena = run->arena;
    const char *folder = ask_git(run, (const char *[]){"rev-parse", "--git-path", "hooks", NULL});
    const char *prefix =
        folder ? ask_git(run, (const char *[]){"rev-parse", "--show-prefix", NULL}) : NULL;
    if (!prefix)
        return false;
    /* git runs a hook at the top of the repository, which may not even be in the checkout. */
    *hook = (Hook){path_join(arena, folder, "pre-commit"),
                   format(arena, "%s%s%sexec \"${TREBLE_LINT:-treble-lint}\" check --all --staged",
                          *prefix ? "cd " : "", *prefix ? quote_for_shell(arena, prefix) : "",
                          *prefix ? " && " : ""),
                   is_shared(run, folder)};
    if (hook->is_shared)
        hook->command =
            format(arena, "if [ -e %s ]; then %s; fi",
                   quote_for_shell(arena, path_join(arena, prefix, CONFIG_NAME)), hook->command);
    return !run->error;
}

static bool runs_us(Arena *arena, const File *script) {
    Span line;
    for (Span rest = file_span(script); span_next_line(&rest, &line);) {
        char *code = span_copy(arena, span_trim(line));
        char *comment = *code == '#' ? code : strstr(code, " #");
        if (comment)
            *comment = '\0';
        const char *name = strstr(code, "treble-lint");
        if (name && !starts_with(code, "echo ") &&
            (strstr(name, " check") || strstr(name, " neverallow") || strstr(name, "/pre-commit")))
            return true;
    }
    return false;
}

/* For a place where we must not write. */
static const char *judge_place(Run *run, const Hook *hook) {
    Arena *arena = run->arena;
    const File *file = io_read_file(&(Run){.arena = arena}, hook->path);
    bool has_us = file && runs_us(arena, file);
    bool is_run = access(hook->path, X_OK) == 0;
    if (has_us && is_run)
        return format(arena, "Kept %s, which runs treble-lint already.", hook->path);
    Text text = {.arena = arena};
    if (has_us)
        text_add(&text, "it calls treble-lint, and was kept");
    else
        text_printf(&text, "%s; end it with this line:\n%s",
                    hook->is_shared ? "core.hooksPath may give this hook to your other "
                                      "repositories too, so it was not written"
                                    : "another hook is there, and was kept",
                    hook->command);
    if (!is_run)
        text_printf(&text, "\ngit runs it only if it is executable: chmod +x %s",
                    quote_for_shell(arena, hook->path));
    run_set_error(run, (Location){0}, "%s: %s", hook->path, text.data);
    return NULL;
}

const char *hook_install(Run *run, const Hook *hook) {
    Arena *arena = run->arena;
    if (hook->is_shared || lstat(hook->path, &(struct stat){0}) == 0)
        return judge_place(run, hook);
    mkdir(path_folder(arena, hook->path), ACCESSPERMS);
    Output *output = output_open(run, hook->path);
    if (!output)
        return NULL;
    output_make_executable(output);
    fprintf(output_stream(output), "#!/bin/sh\n# Refuses a commit that adds a finding.\n%s\n",
            hook->command);
    return output_flush(run, output) && output_commit(run, output)
               ? format(arena, "Installed the git hook %s.", hook->path)
               : NULL;
}
