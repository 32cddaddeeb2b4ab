/* The device's own assertions on properties, less what a named rule reports. */
#pragma once

#include "checks/checker.h"

Check check_property_assertions;
