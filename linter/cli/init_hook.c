#include "cli/init_hook.h"

#include "base/io.h"
#include "base/path.h"
#include "files/git.h"

#include <errno.h>
#include <fcntl.h>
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
                          *prefix ? " && " : "")};
    return true;
}

const char *hook_install(Run *run, const Hook *hook) {
    Arena *arena = run->arena;
    mkdir(path_folder(arena, hook->path), ACCESSPERMS);
    int descriptor = open(hook->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, ACCESSPERMS);
    if (descriptor < 0 && errno == EEXIST) {
        const File *file = io_read_file(&(Run){.arena = arena}, hook->path);
        if (file && strstr(file->data, "treble-lint"))
            return format(arena, "Kept %s, which runs treble-lint already.", hook->path);
        run_set_error(run, (Location){0},
                      "%s: another hook is there, and was kept; end it with this line:\n%s",
                      hook->path, hook->command);
        return NULL;
    }
    const char *script =
        format(arena, "#!/bin/sh\n# Refuses a commit that adds a finding.\n%s\n", hook->command);
    if (descriptor < 0 || !io_write_all(descriptor, script, strlen(script)))
        run_set_error(run, (Location){0}, "%s: cannot write: %s", hook->path, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return run->error ? NULL : format(arena, "Installed the git hook %s.", hook->path);
}
