#pragma once

#include "base/file.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Each test's state is an arena. */
int arena_setup(void **state);
int arena_teardown(void **state);
#define ARENA_TEST(test) cmocka_unit_test_setup_teardown(test, arena_setup, arena_teardown)

File *text_file(Arena *arena, const char *text);

int test_base(void);
int test_lookup(void);
int test_init_files(void);
