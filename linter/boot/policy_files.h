/* The policy files of a built device, and init's choice between them. */
#pragma once

#include "boot/boot.h"

typedef struct {
    PolicyFiles files;
    PolicyAtBoot state;
    bool prefers_cil;
} BootPolicy;

bool boot_find_policy(const Boot *boot, BootPolicy *found);
bool boot_load_policy(const Boot *boot, const BootPolicy *found);
