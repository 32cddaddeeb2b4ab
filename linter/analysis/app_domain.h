/* The domain that zygote gives an app. */
#pragma once

#include "device/device.h"

/* NULL if it is not certain, or not the same for all of the app's processes. */
const char *app_domain(const DeviceLabels *labels, const App *app);
