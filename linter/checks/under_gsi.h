/* The policy that init compiles under a generic system image (GSI): the platform's and the vendor
 * side's, without the device's system_ext and product.
 *
 * The vendor's copy of the public policy still declares their types, so rules that name them
 * compile. But such a type then has no role, and a context with it is invalid. */
#pragma once

#include "checks/checker.h"

Check check_under_gsi;
