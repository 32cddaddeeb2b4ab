/* The table of commands, and the start and the end of a run. */
#include "base/encoding.h"
#include "base/progress.h"
#include "base/version.h"
#include "cli/diff.h"
#include "cli/explain.h"
#include "cli/init.h"
#include "cli/invocation.h"
#include "cli/lint.h"
#include "cli/rules.h"
#include "cli/why.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

typedef struct {
    const char *name, *arguments, *summary;
    unsigned flag;
    int (*run)(Run *run, const Options *options);
} Command;

static const Command COMMANDS[] = {
    {"init", "[NAME,...] [--hook]", "set up a repository", FOR_INIT, command_init},
    {"check", "[INPUT]", "the property rules; with --all, every rule", FOR_CHECK, command_check},
    {"neverallow", "[INPUT] [--rules FILE]...", "every assertion, of any class", FOR_NEVERALLOW,
     command_neverallow},
    {"diff", "OLD NEW|--staged|--commit REV", "who gains or loses which access", FOR_DIFF,
     command_diff},
    {"explain", "NAME [INPUT]", "a property, type, domain, path or service", FOR_EXPLAIN,
     command_explain},
    {"why", "[INPUT] < log", "denials, or a failed test, build or boot", FOR_WHY, command_why},
    {"rules", "[ID]", "list the rules, or document one", FOR_RULES, command_rules},
};

static void print_help(const Command *only, FILE *out) {
    enum { SUMMARY_COLUMN = 52 };
    fputs("Checks an Android device against the Treble rules on system properties.\n\nUsage:\n",
          out);
    for (const Command *command = COMMANDS; command < COMMANDS + COUNT_OF(COMMANDS); command++) {
        if (only && command != only)
            continue;
        int used = fprintf(out, "  treble-lint %s %s", command->name, command->arguments);
        fprintf(out, "%*s%s\n", SUMMARY_COLUMN - used, "", command->summary);
    }
    fputs("\nINPUT is a device folder or a target-files zip, or is given by --product, --policy,\n"
          "--source or the configuration. A source ROLE is platform, system-ext-public,\n"
          "system-ext-private, product-public, product-private, vendor or odm.\n\nOptions:\n",
          out);
    options_print_help(only ? only->flag : FOR_ALL | FOR_INIT, out);
    fputs("\nExit code: 0 nothing at or above --fail-on, 1 findings, 2 not checked.\n", out);
}

static int print_about(Run *run, const Command *command, bool wants_help) {
    if (wants_help)
        print_help(command, stdout);
    else
        puts("treble-lint " TREBLE_LINT_VERSION);
    if (fflush(stdout) == 0)
        return EXIT_CLEAN;
    run_set_error(run, (Location){0}, "standard output: cannot write: %s", strerror(errno));
    return EXIT_NOT_CHECKED;
}

static const Command *find_command(Run *run, const char *name) {
    Strings names = {0};
    for (const Command *command = COMMANDS; command < COMMANDS + COUNT_OF(COMMANDS); command++) {
        if (equal(command->name, name))
            return command;
        PUSH(run->arena, names, command->name);
    }
    run_set_error(run, (Location){0}, "unknown command '%s'%s", name,
                  name[0] == '-' ? "; options go after the command"
                                 : did_you_mean(run->arena, name, &names));
    return NULL;
}

static bool check_format(Run *run, const Command *command, const Format *chosen) {
    bool is_diff = command->flag == FOR_DIFF;
    if (command->flag & FOR_LINTS ||
        (is_diff ? chosen->write_changes != NULL : chosen->write_answer != NULL))
        return true;
    return FAIL(run, "the command '%s' writes %s, not %s", command->name,
                is_diff ? "text, json or markdown" : "text or json", chosen->name);
}

static int dispatch(Run *run, int count, char **words) {
    if (count == 0) {
        print_help(NULL, stderr);
        return EXIT_NOT_CHECKED;
    }
    bool wants_help = table_index((const char *[]){"--help", "-h", "help", NULL}, words[0]) >= 0;
    if (wants_help || equal(words[0], "--version"))
        return print_about(run, NULL, wants_help);
    const Command *command = find_command(run, words[0]);
    Options options = {.command = words[0]};
    if (!command || !options_parse(run, command->flag, count - 1, words + 1, &options))
        return EXIT_NOT_CHECKED;
    if (options.wants_help || options.wants_version)
        return print_about(run, command, options.wants_help);
    if (!check_format(run, command, options.format))
        return EXIT_NOT_CHECKED;
    if (command->flag != FOR_WHY && command->flag != FOR_RULES) /* a log may be typed meanwhile */
        progress_start();
    return command->run(run, &options);
}

/* Lines that follow the first are indented, so none that the input made can pass for ours. */
static void print_error(Run *run, const char *error) {
    Strings lines = split(run->arena, error, '\n');
    EACH (line, lines)
        fprintf(stderr, "%s%s\n", line == lines.items ? "treble-lint: error: " : "  | ",
                log_safe(run->arena, span_trim(span_of(*line))));
}

static void print_errors(Run *run) {
    Strings errors = run_errors(run);
    EACH (error, errors)
        print_error(run, *error);
}

/* The next file opened would take the number of a closed stream, and be read or written in its
 * place. Output to a closed stream is dropped; reading one still fails. */
static bool reserve_standard_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_WRONLY) != stream)
            return false;
    return true;
}

/* What our caller left open must not reach the programs that we start. */
static void keep_descriptors_from_programs(void) {
    enum { USUAL_LIMIT = 1024, CLOSE_RANGE = 436, ON_EXEC = 4 };
    if (syscall(CLOSE_RANGE, STDERR_FILENO + 1, ~0U, ON_EXEC) != 0)
        for (int descriptor = STDERR_FILENO + 1; descriptor < USUAL_LIMIT; descriptor++)
            fcntl(descriptor, F_SETFD, FD_CLOEXEC);
}

int main(int argc, char **argv) {
    if (!reserve_standard_streams())
        return EXIT_NOT_CHECKED;
    keep_descriptors_from_programs();
    /* A closed pipe or a full quota must come back as a failed write, which is exit code 2. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    Arena arena = {.is_large = true};
    Run run = {.arena = &arena};
    int code = dispatch(&run, argc - 1, argv + 1);
    progress_end();
    if (run.error) {
        print_errors(&run);
        code = EXIT_NOT_CHECKED;
    }
    arena_free(&arena);
    return code;
}
