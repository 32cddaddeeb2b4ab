/* The assertions of files given with --rules, as CTS runs them. */
#pragma once

#include "checks/checker.h"

Check check_assertion_files;
