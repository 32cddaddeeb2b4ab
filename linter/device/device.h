/* One device, whatever it was read from: policy, statements, property labels and facts. */
#pragma once

#include "input/input.h"
#include "properties/contexts.h"
#include "statements/resolver.h"

typedef struct {
    int sdk;
    int launch_api; /* ANDROID_NEWEST, the strictest, when it is not known */
    int vendor_api;
    bool is_launch_known;
    bool has_older_vendor;
    const char *vendor_policy; /* NULL when not known */
    bool compatible_property;  /* the build's switch */
    bool actionable_triggers;  /* ro.actionable_compatible_property.enabled */
    bool is_treble, is_debuggable, is_virtual;
} Facts;

typedef struct {
    const Policy *policy;
    const File *file;              /* to point at when nothing better is known */
    const char *kind;              /* "precompiled", "cil" or "sources" */
    const Statements *statements;  /* NULL with a binary alone */
    const Statements *definitions; /* the CIL, for the attributes that compiling drops */
    const char *no_statements_reason;
    bool was_compiled; /* by us, without its assertions */
    Resolver *resolver;
} DevicePolicy;

typedef struct {
    const Input *input;
    DevicePolicy loaded;
    const Policy *policy;
    Resolver *resolver;
    const Statements *statements;
    const Contexts *contexts;
    bool has_contexts;
    bool lacks_nlmsg_rules; /* they were set aside for this libsepol */
    Facts facts;

    /* The classes and permissions through which properties are set and read. */
    ClassId set_class, read_class;
    Permissions set_permission, read_permissions;
    const Bitset *vendor_init_sets, *vendor_init_reads;

    Skips skips;
    Strings notices;
} Device;

Device *device_load(Run *run, ExprPool *pool, const Input *input, const InputRequest *request);

/* A file that the system's build makes and checks by itself. */
bool is_system_policy_file(const File *file);

/* The policy that CTS checks when the vendor's is older: the system side alone. */
bool device_load_system_policy(Run *run, ExprPool *pool, const Device *device,
                               DevicePolicy *loaded);

/* Why the device's own assertions cannot be checked, or NULL. */
const char *device_no_assertions_reason(Arena *arena, const Device *device);

/* The line that gives a property its value at boot, or NULL. */
const PropLine *device_property(const Device *device, const char *name);

/* Whether vendor_init may use a property name. A permissive vendor_init may use any. */
bool vendor_init_may_set(const Device *device, const char *name);
bool vendor_init_may_read(const Device *device, const char *name);

/* The steps of `device_load`. */
bool device_load_policy(Run *run, ExprPool *pool, Device *device);
void device_find_versions(Arena *arena, Device *device, const InputRequest *request);
bool device_find_launch_facts(Run *run, Device *device, const InputRequest *request);
