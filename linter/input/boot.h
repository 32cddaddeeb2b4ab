/* What init reads as it boots, and in which order. `sdk` says which init. */
#pragma once

#include "input/dump.h"

typedef struct {
    Run *run;
    Dump *dump;
    Input *input;
    int sdk;
} Boot;

bool boot_read_policy(const Boot *boot, PolicyChoice choice);
bool boot_read_props(const Boot *boot);
bool boot_read_scripts(const Boot *boot);
