/* `empty-attribute` rules. */
#pragma once

#include "checks/checker.h"

Check check_empty_attribute;
