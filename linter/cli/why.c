#include "cli/why.h"

#include "base/encoding.h"
#include "base/io.h"
#include "cli/invocation.h"
#include "files/disk_tree.h"
#include "queries/why.h"

#include <unistd.h>

int command_why(Run *run, const Options *options) {
    Invocation invocation = invocation_new(disk_tree(run), options);
    if (!invocation_read_config(&invocation) ||
        !invocation_load_device(&invocation, 0, NEEDS_PROCESS_LABELS))
        return EXIT_NOT_CHECKED;
    if (isatty(STDIN_FILENO))
        fputs("Paste the log, then press Ctrl-D.\n", stderr);
    const File *log = io_read_descriptor(run, STDIN_FILENO, "standard input");
    if (!log)
        return EXIT_NOT_CHECKED;
    return invocation_write_answer(&invocation,
                                   explain_log(invocation_analysis(&invocation),
                                               encoding_decode(run->arena, log), &(Remedies){0}));
}
