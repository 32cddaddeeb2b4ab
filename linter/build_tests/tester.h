/* What each of the build's tests is given, and how it hands in its outcome. */
#pragma once

#include "checkout/build_settings.h"
#include "checkout/m4.h"
#include "device/build_tests.h"
#include "device/device.h"
#include "files/cache.h"

typedef struct {
    Arena *arena;
    Tree *tree;
    const Device *device;
    const char *platform;
    const char *top; /* NULL if the platform lies in no checkout */
    Release release;
    BuildSettings settings;
    M4 m4;
    Cache *cache;
    Map declared_names; /* see declared_names.h */
    BuildTests *outcome;
    const char *rule_id; /* of the test that is running */
} Tester;

/* Gives the reason why this build has no such test, or NULL. */
typedef const char *BuildTest(Tester *tester);

/* The failure can be added to until the next one. */
TestFailure *tester_fail(Tester *tester, TestFailure failure);
void tester_relate(Tester *tester, TestFailure *failure, const char *message, Location where);

/* Names a part of the test that cannot be checked with this input. Gives NULL. */
const char *tester_skip(Tester *tester, const char *reason, ...) PRINTF_LIKE(2, 3);

/* Takes back the run's error, for a file whose fault fails a test and not the whole run. */
Fault tester_take_error(Tester *tester);

/* "" if it is not set. */
const char *tester_setting(const Tester *tester, const char *name);
bool tester_has_folder(const Tester *tester, const char *path);

/* NULL if there is no such file. */
const File *tester_read(const Tester *tester, const char *path);
const char *platform_path(const Tester *tester, const char *name, ...) PRINTF_LIKE(2, 3);
bool platform_file_has(const Tester *tester, const char *name, const char *text);
