/* The vendor and odm scripts of a built device. */
#pragma once

#include "boot/boot.h"

bool boot_read_scripts(const Boot *boot);
