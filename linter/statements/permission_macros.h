/* The usual names for sets of permissions and classes, for rules that do not pass through m4. */
#pragma once

/* The members, separated by spaces; they may be macros again. NULL for an unknown name. */
const char *macro_members(const char *name);
