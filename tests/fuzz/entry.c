/* What libFuzzer calls. The build names the function in FUZZ_TARGET. */
#include "fuzz.h"

FuzzTarget FUZZ_TARGET;
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Run run = {.arena = &arena};
    ExprPool pool = {.arena = &arena};
    File *file = file_new(&arena, "input", arena_strndup(&arena, (const char *)data, size), size);
    FUZZ_TARGET(&run, &pool, file);
    arena_free(&arena);
    return 0;
}
