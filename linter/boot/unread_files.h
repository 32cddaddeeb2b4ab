/* Names the files that lie where init looks, but that it does not read. */
#pragma once

#include "boot/boot.h"

/* Call it once everything has been read. */
void boot_note_unread_files(const Boot *boot);

/* A .prop file or a script, opened as init opens it. NULL for a link, which is then named. */
const File *boot_open(const Boot *boot, const char *path);

/* Names the target of a vendor's import, if it should be in the vendor's files and is not. */
void boot_note_if_absent(const Boot *boot, const File *importer, const char *path);
