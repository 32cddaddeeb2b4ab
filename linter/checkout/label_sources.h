/* The sources beside the contexts files that concern labels: mac_permissions.xml and .sysprop. */
#pragma once

#include "device/device_parts.h"
#include "files/tree.h"

/* The device's `build` says where its policy folders are. */
bool label_sources_read(Tree *tree, DeviceNeeds needs, Device *device);
