/* Names the files that init can do without, but that the rest of a dump shows to be missing. */
#pragma once

#include "boot/boot.h"

void boot_note_missing_files(const Boot *boot);
void boot_expect_file(const Boot *boot, const char *path);
