/* Runs treble-lint many times in one process, as starting it costs more than a small run.
 * Usage: run-each WORD... -- LAST...
 * Each run gets the words and one LAST. Its output ends with NUL, its exit code and NUL, and its
 * errors end with NUL. */
#include <stdio.h>
#include <string.h>

int treble_lint_main(int argc, char **argv);
#define main treble_lint_main
#include "cli/main.c" /* NOLINT(bugprone-suspicious-include): the program itself is under test. */
#undef main

int main(int argc, char **argv) {
    int dashes = 1;
    while (dashes < argc && strcmp(argv[dashes], "--") != 0)
        dashes++;
    for (int last = dashes + 1; last < argc; last++) {
        argv[dashes] = argv[last];
        int code = treble_lint_main(dashes + 1, argv);
        printf("%c%d%c", 0, code, 0);
        fputc(0, stderr);
        fflush(stdout);
    }
    return 0;
}
