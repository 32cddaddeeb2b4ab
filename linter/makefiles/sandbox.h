/* What the kernel can enforce on the process that reads other people's makefiles. */
#pragma once

/* For a child that is about to become `program`, with its working directory set. From here on it
 * can start no process, write no file and open no socket (seccomp), and read only that directory
 * and the system's programs (Landlock). A kernel that lacks one of the two goes without it. */
void sandbox_enter(const char *program, const char *program_libraries);
