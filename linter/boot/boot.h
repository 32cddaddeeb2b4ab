/* A built device as one version of init sees it. */
#pragma once

#include "boot/dump.h"
#include "device/device_parts.h"

typedef struct {
    Run *run;
    Dump *dump;
    DeviceParts *parts;
    int sdk;          /* which init */
    Map *named_files; /* those already in the device's `unread_files` */
} Boot;
