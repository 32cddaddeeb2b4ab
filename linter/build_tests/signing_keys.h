/* Whether the build can put the certificates of keys.conf into mac_permissions.xml. */
#pragma once

#include "build_tests/tester.h"

BuildTest test_signing_keys;
