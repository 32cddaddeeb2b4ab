/* An `avc: denied` record of the kernel, init or a service manager. */
#pragma once

#include "properties/denial.h"

/* `lines` are the record from its brace on, and the lines that may be its wrapped rest. A
 * permission holds a newline where a line ended, as only the policy tells one word from two. False
 * if the record is cut short. */
bool avc_record_read(Arena *arena, const Strings *lines, Denial *denial);
