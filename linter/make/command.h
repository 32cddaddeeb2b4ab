/* One command of a $(shell), which we compute ourselves or not at all. */
#pragma once

#include "make/state.h"

/* In place of an exit status: we cannot say for sure what the real command would do. */
enum { COMMAND_UNKNOWN = -1 };

typedef struct {
    Make *make;
    Arena *arena;
    const char *name;
    Strings arguments;
    const Span *input; /* NULL if nothing is piped in */
    Text *out;
    bool lacks_input; /* its one file is missing, so it fails and prints nothing */
} ShellCommand;

typedef struct {
    const char *name;
    int (*run)(ShellCommand *command);
} KnownCommand;

typedef struct {
    bool has[128];
    const char *value[128];
} CommandOptions;

/* Takes the leading options off the arguments. `known` is as for getopt. False for any other. */
bool command_options(ShellCommand *command, const char *known, CommandOptions *options);

/* Takes the first argument off; NULL if there is none. */
const char *command_shift(ShellCommand *command);

/* The files that the arguments name, one after the other, or else the piped input. */
bool command_input(ShellCommand *command, Span *text);

/* False for a path outside the checkout. An absent one is a gap, since the checkout may be partial.
 */
bool command_kind(ShellCommand *command, const char *path, bool follows_links, EntryKind *kind);

bool command_next_line(const ShellCommand *command, Span *rest, Span *line);
void command_put(const ShellCommand *command, Span text);
void command_put_line(const ShellCommand *command, Span text);

/* A whole decimal number. */
bool command_number(const char *text, int64_t *number);
