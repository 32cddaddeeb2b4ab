/* The .prop files of a built device, in init's order. */
#pragma once

#include "boot/boot.h"

bool boot_read_props(const Boot *boot);
