/* What init, libc and libselinux write about properties and labels, from Android 8.1 on. */
#pragma once

#include "properties/denial.h"

typedef struct BootMessage BootMessage;

/* The message whose first words stand at `text`, or NULL. */
const BootMessage *boot_message_at(const char *text);

typedef enum { MESSAGE_READ, MESSAGE_CUT_SHORT, MESSAGE_UNRELATED } MessageOutcome;

/* `lines` are the message, and the lines that may be its wrapped rest. `before` is what its line
 * holds in front of it. */
MessageOutcome boot_message_read(Arena *arena, const BootMessage *message, const char *before,
                                 const Strings *lines, Denial *denial);
