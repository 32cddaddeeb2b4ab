/* Switches that the build itself does not accept for this device. */
#pragma once

#include "checkout/build_settings.h"
#include "device/source_build.h"

void note_refused_switches(const BuildSettings *settings, SourceBuild *build);
