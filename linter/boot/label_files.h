/* The files of a built device that label paths, services and apps. */
#pragma once

#include "boot/boot.h"

bool boot_read_labels(const Boot *boot);

/* In place of that, where only the labels of paths are needed. */
void boot_read_file_contexts(const Boot *boot);
