/* The two lists that must grow with the platform's own labels. */
#pragma once

#include "build_tests/tester.h"

/* Each service has a line in service_fuzzer_bindings.go. */
BuildTest test_fuzzer_bindings;

/* Each line of file_contexts labels a path of the test data, and each path gets its stated type. */
BuildTest test_path_examples;
