#include "base/background.h"

#include "base/child.h"
#include "base/io.h"

#include <sys/mman.h>
#include <unistd.h>

struct Background {
    Arena *arena;
    BackgroundWork *work;
    void *argument;
    Child *child;
    int result;
};

static Span do_work(const Background *background) {
    Text result = {.arena = background->arena};
    background->work(background->argument, &result);
    return (Span){text_string(&result), result.length};
}

static int work_in_child(void *argument) {
    const Background *background = argument;
    Span result = do_work(background);
    return io_write_all(background->result, result.start, result.length) ? 0 : 1;
}

static void close_result(void *object) {
    Background *background = object;
    if (background->result >= 0)
        close(background->result);
    background->result = -1;
}

Background *background_start(Arena *arena, BackgroundWork *work, void *argument) {
    Background *background = NEW(arena, Background);
    *background = (Background){arena, work, argument, NULL, memfd_create("result", MFD_CLOEXEC)};
    arena_on_free(arena, close_result, background);
    /* Without /proc the work needs named temporary files, which a killed child would leave. */
    if (background->result >= 0 && access("/proc/self/fd", X_OK) == 0)
        background->child =
            child_start(arena, (ChildPlan){.work = work_in_child, .argument = background});
    return background;
}

bool background_is_ready(const Background *background) {
    return !background->child || child_has_ended(background->child);
}

Span background_finish(Background *background) {
    const File *file =
        background->child && child_wait(background->child) == 0 &&
                lseek(background->result, 0, SEEK_SET) == 0
            ? io_read_descriptor(&(Run){.arena = background->arena}, background->result, "")
            : NULL;
    close_result(background);
    return file ? file_span(file) : do_work(background);
}
