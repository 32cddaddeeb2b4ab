#include "base/parallel.h"

#include "base/background.h"
#include "base/child.h"
#include "base/limits.h"
#include "base/progress.h"

#include <sched.h>
#include <unistd.h>

typedef struct {
    ParallelWork *work;
    void *argument;
    size_t index;
    Background *background; /* NULL unless it runs */
} Piece;

static void do_piece(void *argument, Text *result) {
    const Piece *piece = argument;
    piece->work(piece->argument, piece->index, result);
}

size_t parallel_width(void) {
    cpu_set_t cores;
    size_t count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
    size_t fitting =
        (size_t)sysconf(_SC_PHYS_PAGES) / (MEMORY_FOR_EACH_PIECE / (size_t)getpagesize());
    count = count < fitting ? count : fitting;
    return count < 1 ? 1 : count < LIMIT_PIECES_AT_ONCE ? count : LIMIT_PIECES_AT_ONCE;
}

Span *parallel_run(Arena *arena, const char *doing, size_t count, ParallelWork *work,
                   void *argument) {
    Span *results = NEW_ARRAY(arena, Span, count);
    Piece *slots = NEW_ARRAY(arena, Piece, LIMIT_PIECES_AT_ONCE);
    size_t slot_count = parallel_width();
    for (size_t started = 0, done = 0; done < count;) {
        progress_set(doing, done, count);
        size_t done_before = done;
        for (Piece *slot = slots; slot < slots + slot_count; slot++) {
            if (slot->background && background_is_ready(slot->background)) {
                results[slot->index] = background_finish(slot->background);
                slot->background = NULL;
                done++;
            }
            if (!slot->background && started < count) {
                *slot = (Piece){work, argument, started++, NULL};
                slot->background = background_start(arena, do_piece, slot);
            }
        }
        if (done == done_before)
            child_await_any();
    }
    progress_set(doing, 0, 0);
    return results;
}
