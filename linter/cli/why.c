#include "cli/why.h"

#include "base/encoding.h"
#include "base/io.h"
#include "cli/fix_steps.h"
#include "cli/why_fixes.h"
#include "denials/why.h"
#include "files/disk_tree.h"

#include <unistd.h>

int command_why(Run *run, const Options *options) {
    Invocation invocation = invocation_new(disk_tree(run), options);
    if (!fix_check_options(run, options) || !invocation_read_config(&invocation) ||
        !invocation_load_device(&invocation, 0, NEEDS_PROCESS_LABELS))
        return EXIT_NOT_CHECKED;
    if (isatty(STDIN_FILENO))
        fputs("Paste the log, then press Ctrl-D.\n", stderr);
    const File *log = io_read_descriptor(run, STDIN_FILENO, "standard input");
    if (!log)
        return EXIT_NOT_CHECKED;
    Remedies remedies = {0};
    Record *answer =
        explain_log(invocation_analysis(&invocation), encoding_decode(run->arena, log), &remedies);
    return answer ? why_finish(&invocation, answer, &remedies) : EXIT_NOT_CHECKED;
}
