/* Reads a firmware dump, a build's product folder or a target-files zip. */
#pragma once

#include "boot/dump.h"
#include "device/device_parts.h"

bool built_device_read(Tree *tree, const DumpRequest *request, DeviceParts *parts);
