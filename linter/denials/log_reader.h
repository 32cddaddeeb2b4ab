/* Denials in logcat or dmesg output, whatever prefix the lines carry. */
#pragma once

#include "base/file.h"
#include "properties/denial.h"

typedef struct {
    LIST(Denial) denials;
    size_t unreadable; /* parts of denials that were cut short */
} DenialLog;

DenialLog denials_read(Arena *arena, const File *log);
