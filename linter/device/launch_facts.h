/* The launch level, and the switches that go with it. The labels must be parsed already. */
#pragma once

#include "device/device.h"

bool device_find_launch_facts(Run *run, Device *device, const StatedFacts *stated);
