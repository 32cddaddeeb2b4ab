/* The test_result.xml of CTS, VTS and GTS. The texts of its failed tests are read as a log. */
#pragma once

#include "denials/log_reader.h"

typedef struct TestResults TestResults;

bool is_test_results(Span start);
TestResults *test_results_new(Run *run, const char *name, LogReader *reader);

/* Takes the next part of the file, in UTF-8. Broken XML is the run's error. */
void test_results_add(TestResults *results, Span text, bool is_last);
