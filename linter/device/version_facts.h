/* Which Android the system and the vendor side are. */
#pragma once

#include "device/device.h"

void device_find_versions(Arena *arena, Device *device, const StatedFacts *stated);
