/* The one place of the version, which CMake reads too. */
#pragma once

/* CMakeLists.txt reads the version from this line. */
#define TREBLE_LINT_VERSION "0.1.0"
