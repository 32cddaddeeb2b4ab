/* Holds back the signals that end a run, while it has files to clean up. */
#pragma once

void signals_hold(void);

/* A signal that came meanwhile now takes effect. */
void signals_release(void);
