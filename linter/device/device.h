/* One device, whatever it was read from. Checks see nothing else of the input. */
#pragma once

#include "code/code.h"
#include "device/device_labels.h"
#include "device/device_policy.h"
#include "device/facts.h"
#include "device/property_access.h"
#include "device/source_build.h"
#include "properties/init_files.h"
#include "properties/property_contexts.h"

/* How init will come by the policy. */
typedef struct {
    const File *version_file, *precompiled; /* each may be NULL */
    const char *stale_reason;               /* why init will ignore the precompiled policy */
    bool lacks_partitions;                  /* that the precompiled policy was built with */
} PolicyAtBoot;

/* A policy that the build makes besides the device's, and what it asks of it. */
typedef struct {
    const DevicePolicy *policy;
    const char *note; /* tells the user that a fault is in this policy */
    bool is_user_variant, has_assertions_tested, forbids_permissive;
    Strings may_be_permissive;
} OtherPolicy;

typedef struct BuildTests BuildTests;

typedef struct {
    const char *name;
    Facts facts;
    DevicePolicy policy;
    const DevicePolicy *user_policy;  /* for sources of another variant; else NULL */
    LIST(OtherPolicy) other_policies; /* but for those that are known to have no fault */
    PropertyAccess property_access;
    ContextsFiles contexts_files[CONTEXTS_KIND_COUNT];
    const PropertyContexts *property_contexts;
    DeviceLabels labels;
    Files sysprop_files;
    InitFiles init;
    Code code;
    const PolicyAtBoot *boot;      /* NULL unless it is a built device */
    const SourceBuild *build;      /* NULL unless it is sources */
    const BuildTests *build_tests; /* likewise */

    Skips skips;        /* the parts of the input that were not judged */
    Skips unread_files; /* they lie where init looks, and it does not read them */
    Strings notices;
    Strings passed_over; /* the files that a notice names as not read */
} Device;

/* Without the platform's property_contexts, most names would seem to fall to the default. */
static inline bool device_knows_labels(const Device *device) {
    return device->property_contexts->has_partition[PARTITION_SYSTEM];
}

/* The line that gives a property its value at boot, or NULL. */
const PropLine *device_property(const Device *device, const char *name);

/* Whether vendor_init may use a property name. A permissive vendor_init may use any. */
bool vendor_init_may_set(const Device *device, const char *name);
bool vendor_init_may_read(const Device *device, const char *name);
