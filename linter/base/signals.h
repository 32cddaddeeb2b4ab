/* Holds back the signals that end a run, while it has files to clean up. */
#pragma once

#include <stdbool.h>

/* True if they were held already. */
bool signals_hold(void);

/* Whether one waits, so that long work can give up. */
bool signals_have_come(void);

/* A signal that came meanwhile now takes effect. */
void signals_release(void);
