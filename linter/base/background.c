#include "base/background.h"

#include "base/io.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

struct Background {
    Arena *arena;
    BackgroundWork *work;
    void *argument;
    pid_t child;
    int result;
};

static void abandon(void *object) {
    Background *background = object;
    if (background->child > 0) {
        kill(background->child, SIGTERM);
        waitpid(background->child, NULL, 0);
    }
    if (background->result >= 0)
        close(background->result);
}

static Span do_work(const Background *background) {
    Text result = {.arena = background->arena};
    background->work(background->argument, &result);
    return (Span){text_string(&result), result.length};
}

Background *background_start(Arena *arena, BackgroundWork *work, void *argument) {
    Background *background = NEW(arena, Background);
    *background = (Background){arena, work, argument, -1, memfd_create("result", MFD_CLOEXEC)};
    /* Without /proc the work needs named temporary files, which a killed child would leave. */
    if (background->result >= 0 && access("/proc/self/fd", X_OK) == 0)
        background->child = fork();
    if (background->child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        Span result = do_work(background);
        _exit(io_write_all(background->result, result.start, result.length) ? 0 : 1);
    }
    arena_on_free(arena, abandon, background);
    return background;
}

Span background_finish(Background *background) {
    int status = 1;
    if (background->child > 0)
        waitpid(background->child, &status, 0);
    background->child = -1;
    const File *file =
        status == 0 && lseek(background->result, 0, SEEK_SET) == 0
            ? io_read_descriptor(&(Run){.arena = background->arena}, background->result, "")
            : NULL;
    return file ? file_span(file) : do_work(background);
}
