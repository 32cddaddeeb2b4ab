#include "base/encoding.h"
#include "base/io.h"
#include "cli/session.h"
#include "files/disk_tree.h"

#include <unistd.h>

int command_why(Run *run, const Options *options) {
    Session session = session_new(disk_tree(run), options);
    if (!session_read_config(&session) || !session_load_device(&session, 0, NEEDS_PROPERTIES))
        return EXIT_NOT_CHECKED;
    if (isatty(STDIN_FILENO))
        fputs("Paste the log, then press Ctrl-D.\n", stderr);
    const File *log = io_read_descriptor(run, STDIN_FILENO, "standard input");
    if (!log)
        return EXIT_NOT_CHECKED;
    CheckRequest request = {.config = session.config};
    Checker checker = checker_new(run, session.device, &request);
    return session_write_answer(&session, explain_log(&checker, encoding_decode(run->arena, log)));
}
