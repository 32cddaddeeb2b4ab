/* GNU make at work on the prelude, in a temporary folder that holds only what we put there. */
#pragma once

#include "base/run.h"

#define PRELUDE_FOLDER ".treble-lint"

typedef struct MakeProcess MakeProcess;

/* `environment` is all that make gets, as NAME=VALUE. */
MakeProcess *make_start(Run *run, const Strings *environment);

/* The next line of make's messages. False at their end, and past a limit. */
bool make_next_message(MakeProcess *make, Span *line);

/* make waits for this after a message that asks. */
void make_answer(MakeProcess *make, Span answer);

const char *make_folder(const MakeProcess *make);
bool make_add_file(MakeProcess *make, const char *name, Span content);

/* Ends make and removes its folder. Returns the limit or the signal that stopped it, or NULL. */
const char *make_stop(MakeProcess *make);
