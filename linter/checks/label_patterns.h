/* `labels` rules. */
#pragma once

#include "checks/checker.h"

Check check_labels;
