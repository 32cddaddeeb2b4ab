#include "base/android.h"

#include <stdlib.h>

const char *const BUILD_VARIANTS[] = {"user", "userdebug", "eng", NULL};

int policy_version_level(const char *version) {
    enum { FIRST_DATED = 202404, LAST_DATED = 299912, YEAR = 100 };
    long number = version ? strtol(version, NULL, 10) : 0;
    if (number >= FIRST_DATED && number <= LAST_DATED)
        return ANDROID_15 + (int)(number / YEAR - FIRST_DATED / YEAR);
    return number > 0 && number <= ANDROID_NEWEST ? (int)number : 0;
}
