/* A device while a reader fills it in, and the step that finishes it. */
#pragma once

#include "device/device.h"

typedef enum { FROM_BOOTED, FROM_PRECOMPILED, FROM_CIL } PolicyChoice;

extern const char *const POLICY_CHOICE_NAMES[]; /* from FROM_PRECOMPILED on */

/* How much of the input a command needs. Each takes in those before it. */
typedef enum { NEEDS_POLICY, NEEDS_PROPERTIES, NEEDS_PROCESS_LABELS } DeviceNeeds;

/* What the user asked of any kind of input. */
typedef struct {
    DeviceNeeds needs;
    PolicyChoice from;
    int sdk, launch_api;    /* 0: not given */
    bool is_for_rules;      /* and not for a query */
    bool checks_all;        /* so the build's other policies and its tests are wanted too */
    bool needs_cil;         /* to tell which attributes the built policy would keep */
    bool skips_user_policy; /* another load judges that variant */
    bool only_reads; /* to learn which files are read: the device has no policy and no facts */
} DeviceRequest;

/* A reader sets the name, the policy, the contexts files and init's files of `device`. */
typedef struct {
    Run *run;
    ExprPool *pool;
    const DeviceRequest *request;
    Device *device;
    StatedFacts stated;
} DeviceParts;

/* Parses the labels and works out the facts. */
const Device *device_finish(DeviceParts *parts);
