/* What the builds that made a device could see, and which of their tests they ran. */
#pragma once

#include "device/device.h"

/* The Android version whose build made the partition. */
int build_sdk(const Device *device, Partition partition);
/* Whether one build had both partitions' files. */
bool built_together(const Device *device, Partition first, Partition second);
/* Whether the build of `partition` had the type with the attributes that it has now. */
bool build_knew_type(const Device *device, Partition partition, const char *type);
/* Why the build leaves out its tests of labels and domains, or NULL. */
const char *build_skips_tests(const Device *device);
/* Whether the platform has the changes of a quarterly release, which keeps its SDK level. */
bool is_from_14_qpr2(const Device *device);
bool is_from_15_qpr2(const Device *device);
bool is_from_16_qpr2(const Device *device);
