/* Android's versions, as SDK levels. */
#pragma once

enum {
    ANDROID_8 = 26,
    ANDROID_8_1 = 27,
    ANDROID_9 = 28,
    ANDROID_10 = 29,
    ANDROID_11 = 30,
    ANDROID_12 = 31,
    ANDROID_12L = 32,
    ANDROID_13 = 33,
    ANDROID_14 = 34,
    ANDROID_15 = 35,
    ANDROID_16 = 36,
    ANDROID_NEWEST = 10000, /* Android's own number for a version in development */
};

extern const char *const BUILD_VARIANTS[]; /* ends with NULL */

/* "Android 10", read as an API level, would switch the rules off. */
enum { HIGHEST_VERSION_NUMBER = 18 };
#define NOT_A_LEVEL "%s %d: give an API level, not a version; Android 10 is level 29"

/* "30.0" is 30, "202404" is 35 and "202504" is 36. 0 for what is no policy version. */
int policy_version_level(const char *version);
