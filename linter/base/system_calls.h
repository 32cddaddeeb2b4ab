/* The system calls that a walled program may make (seccomp). */
#pragma once

#include <stdbool.h>

/* For this process and its children. False if the kernel will not hold it. */
bool system_calls_limit(void);
