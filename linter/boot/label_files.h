/* The files of a built device that label paths, services and apps. */
#pragma once

#include "boot/boot.h"

bool boot_read_labels(const Boot *boot);
