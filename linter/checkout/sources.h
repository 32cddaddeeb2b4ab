/* The policy sources of one device, and what all the policies that are built from them share. */
#pragma once

#include "checkout/build_settings.h"
#include "checkout/m4.h"
#include "checkout/programs.h"
#include "device/device_parts.h"
#include "files/cache.h"

typedef struct {
    Run *run;
    DeviceParts *parts;
    SourceFolders all;
    const char *top; /* NULL if the platform lies in no checkout */
    Release release;
    BuildSettings settings;
    SourceBuild *build;

    Files files;
    const File *technical_debt;  /* optional CIL that the build appends to the platform's */
    const File *versioned_genfs; /* likewise, the labels of the vendor's API level */

    const BuildPrograms *programs;
    M4 *m4;
    Cache *cache;
} Sources;

/* How one policy is made from them. */
typedef struct {
    M4Variables variables;
    Partition last_partition; /* the files of later ones are left out */
    bool is_one_unit;         /* each file sees the private names and macros of all the others */
    bool has_platform_cil;    /* the technical debt, and with a vendor side its versioned labels */
    bool goes_through_cil;    /* or else checkpolicy itself writes the binary policy */
} Recipe;
