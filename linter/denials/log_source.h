/* Reads a log as it is kept: plain, gzipped, or in the zip of a bugreport or of a test run. */
#pragma once

#include "denials/log_reader.h"

/* NULL, with the run's error set, if it is damaged, too large, or not text. */
Log *log_read(Run *run, int descriptor, const char *name);
