/* The shell scripts of a built device. */
#pragma once

#include "boot/boot.h"

void boot_read_shell_scripts(const Boot *boot);
