#include "base/file.h"
#include "suites.h"

int arena_setup(void **state) {
    *state = calloc(1, sizeof(Arena));
    return *state ? 0 : -1;
}

int arena_teardown(void **state) {
    arena_free(*state);
    free(*state);
    return 0;
}

File *text_file(Arena *arena, const char *text) {
    return file_new(arena, "text", text, strlen(text));
}

int main(void) {
    return test_base() + test_lookup() + test_init_files() ? EXIT_FAILURE : EXIT_SUCCESS;
}
